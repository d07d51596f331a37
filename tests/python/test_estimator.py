"""The estimator as scikit-learn expects it, its results and its options."""

import pickle
import re
import subprocess
import sys
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from sklearn import config_context
from sklearn.base import BaseEstimator, clone
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from fairsmw import FairSpectralClustering, FallsShortWarning, _library, _options, audit
from samples import ncut, on_graph, planted, proportionality, same_partition, scattered

ROOT = Path(__file__).resolve().parents[2]
W, GROUPS, HIDDEN = planted()
ROWS = np.random.default_rng(1).normal(size=(120, 3)) + 3 * GROUPS[:, None]


@pytest.mark.filterwarnings("ignore::UserWarning")  # the checks pass y, and no groups
@parametrize_with_checks([FairSpectralClustering(), FairSpectralClustering(affinity="precomputed")])
def test_check_estimator(estimator, check):
    """The default estimator has no exemption."""
    if estimator.affinity == "precomputed" and "check_clustering" in repr(check):
        pytest.skip("check_clustering passes rows even to an estimator that is tagged as pairwise")
    check(estimator)


def test_results_agree_with_a_count_of_our_own():
    model = on_graph(3).fit(W, sensitive_features=GROUPS)
    labels = model.labels_
    assert model.ncut_ == pytest.approx(ncut(W, labels))
    assert model.proportionality_ == pytest.approx(proportionality(GROUPS, labels))
    assert model.proportionality_ >= 0.8
    assert model.groups_ == [(0, 0), (0, 1)]
    counts = np.array([np.bincount(GROUPS[labels == c]) for c in range(3)])
    assert np.array_equal(model.counts_, counts)
    assert np.array_equal(model.cluster_sizes_, counts.sum(axis=1))
    assert model.average_balance_ == pytest.approx(np.mean(counts.min(1) / counts.max(1)))


def test_groups_make_the_difference():
    assert same_partition(on_graph().fit_predict(W), GROUPS)
    assert same_partition(on_graph().fit_predict(W, sensitive_features=GROUPS), HIDDEN)


def test_groups_given_as_y_are_pointed_out():
    with pytest.warns(UserWarning, match="y is ignored"):
        on_graph().fit(W, GROUPS)


def test_falling_short_warns_at_the_callers_line_and_names_the_group():
    groups = ["rare"] + ["common"] * 119
    with pytest.warns(FallsShortWarning, match="rare") as caught:
        model = on_graph()
        model.fit_predict(W, sensitive_features=groups)
    assert [warning.filename for warning in caught] == [__file__]
    assert model.report_.falls_short and "short_of_proportionality" in model.report_.flags


def test_pickle_clone_and_pipeline():
    model = FairSpectralClustering(3, n_neighbors=7, random_state=5)
    pipeline = Pipeline([("scale", StandardScaler()), ("fair", clone(model))])
    labels = pipeline.fit_predict(ROWS, fair__sensitive_features=GROUPS)
    model.fit(StandardScaler().fit_transform(ROWS), sensitive_features=GROUPS)
    assert np.array_equal(labels, model.labels_)
    copy = pickle.loads(pickle.dumps(model))
    assert np.array_equal(copy.labels_, labels) and copy.report_.ncut == model.ncut_


@pytest.mark.skipif(not hasattr(BaseEstimator, "get_metadata_routing"),
                    reason="this scikit-learn has no metadata routing")
def test_metadata_routing():
    with config_context(enable_metadata_routing=True):
        model = FairSpectralClustering(2).set_fit_request(sensitive_features=True)
        pipeline = Pipeline([("scale", StandardScaler()), ("fair", model)])
        assert proportionality(GROUPS, pipeline.fit_predict(ROWS, sensitive_features=GROUPS)) >= 0.8


def test_floors_and_their_zeros():
    def fit(**parameters):
        return on_graph(method="sc", **parameters).fit(W, sensitive_features=GROUPS)

    assert (fit().report_.proportionality_floor, fit().report_.size_floor) == (0.8, 15)
    assert fit(proportionality=1).proportionality_ == 1
    assert same_partition(fit(proportionality=0).labels_, GROUPS)
    assert same_partition(fit(rounding="kmeans").labels_, GROUPS)
    assert fit(min_size=0).report_.size_floor == 0
    assert list(fit(min_size=60).cluster_sizes_) == [60, 60]


def test_seed_effort_and_low_memory_reach_the_library():
    graph, groups = scattered(600)

    def labels(**parameters):
        return on_graph(6, **parameters).fit_predict(graph, sensitive_features=groups).tolist()

    usual = labels()
    assert labels(random_state=0) == usual
    for other in ({"random_state": 2**63}, {"effort": 1}, {"low_memory": True}):
        assert labels(**other) != usual
    for make in (np.random.RandomState, np.random.default_rng):
        assert labels(random_state=make(1)) == labels(random_state=make(1)) != usual


@pytest.mark.parametrize("name, value", [
    ("n_clusters", 0), ("n_clusters", 2.0), ("n_clusters", 121), ("n_clusters", 2**32 + 2),
    ("n_clusters", True), ("affinity", "rbf"), ("n_neighbors", 0), ("search", "fast"),
    ("standardize", "yes"), ("proportionality", 80), ("proportionality", np.nan),
    ("proportionality", "high"), ("min_size", -1), ("max_size", 0), ("max_moves", 0.02),
    ("effort", 6), ("method", None), ("method", ["sym"]), ("rounding", "discretize"), ("tol", 0),
    ("max_products", 0), ("low_memory", "no"), ("kernel", "rbf"), ("random_state", -1),
    ("n_jobs", 0), ("n_jobs", 1.5)])
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(ValueError, match=re.escape(f"{name} is {value!r}")):
        FairSpectralClustering(**{name: value}).fit(ROWS)


def test_constants_and_options_are_the_headers():
    header = (ROOT / "fairsmw.h").read_text("utf-8")

    def body(kind, name):
        text = re.search(rf"typedef {kind} fairsmw_{name} {{(.*?)}}", header, re.S)[1]
        return re.sub(r"/\*.*?\*/", "", text, flags=re.S)

    for name, ours in [("method", _library.METHODS), ("rounding", _library.ROUNDINGS),
                       ("kernel", _library.KERNELS), ("stage", _library.STAGES),
                       ("rule_kind", _library.RULE_KINDS), ("flag", _library.FLAGS)]:
        theirs = re.findall(r"FAIRSMW_(?:ROUND_|KERNEL_|STAGE_)?(\w+)", body("enum", name))
        assert ours == tuple(word.lower() for word in theirs)
        assert get_args(getattr(_options, name.title(), None)) in (ours, ())
    assert re.findall(r"= (\d+)", body("enum", "flag")) == [
        str(1 << i) for i in range(len(_library.FLAGS))]

    module = (ROOT / "examples/python/native/module.c").read_text("utf-8")
    unset = [field for field in re.findall(r"(\w+);", body("struct", "options"))
             if f".{field} =" not in module]
    assert unset == ["workspace", "workspace_size", "graph_buffer", "graph_buffer_size"]


def test_audit_agrees_with_fit():
    model = FairSpectralClustering(3).fit(ROWS, sensitive_features=GROUPS)
    report = audit(ROWS, model.labels_, sensitive_features=GROUPS)
    assert (report.ncut, report.proportionality) == (model.ncut_, model.proportionality_)


def test_neither_pandas_nor_networkx_is_needed():
    subprocess.run([sys.executable, "-c", """if True:
        import sys
        sys.modules["pandas"] = sys.modules["networkx"] = None
        from fairsmw import FairSpectralClustering
        FairSpectralClustering(2).fit([[0], [1], [5], [6]], sensitive_features=list("abab"))
        """], check=True)
