"""sensitive_features in each form that is taken."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from fairsmw import FairSpectralClustering, audit
from samples import on_graph, planted, proportionality

W, GROUPS, HIDDEN = planted()
WORDS = np.array(["F", "M"])[GROUPS]
THIRDS = np.arange(120) // 40


def count(groups, X=W):
    return audit(X, HIDDEN, sensitive_features=groups, affinity="precomputed")


@pytest.mark.parametrize("groups", [
    GROUPS * 0.6, GROUPS - 1, GROUPS * 2**40, GROUPS == 1, GROUPS[:, None], WORDS, list(WORDS),
    WORDS.astype(bytes), pd.Series(WORDS), pd.Categorical(WORDS), pd.array(WORDS, "string"),
    pd.Series(GROUPS, dtype="Int64"), GROUPS.astype("datetime64[ns]"), {"sex": WORDS},
    dict(reversed(list(enumerate(WORDS)))), [["1", 1][g] for g in GROUPS],
    pd.Series([("F", g) for g in GROUPS]), pd.cut(GROUPS, 2), [["é\0", "\udc80"][g] for g in GROUPS]
])
def test_any_values_are_groups(groups):
    labels = on_graph(3).fit_predict(W, sensitive_features=groups)
    assert np.array_equal(labels, on_graph(3).fit_predict(W, sensitive_features=GROUPS))


@pytest.mark.parametrize("groups", [
    [None, np.nan, *WORDS[2:]], [float("nan"), float("nan"), *GROUPS[2:]],
    np.r_[np.nan, np.nan, GROUPS[2:]], pd.Series([pd.NA, pd.NaT, *WORDS[2:]]),
    pd.array([None, None, *GROUPS[2:]], "Int64"), pd.Categorical([None, None, *WORDS[2:]]),
    np.array(["NaT", "NaT", *(f"200{g}" for g in GROUPS[2:])], "datetime64[ns]"),
    np.ma.masked_array(GROUPS, np.arange(120) < 2)])
def test_missing_values_are_unknown(groups):
    assert count(groups).counts.tolist() == [[29, 30], [29, 30]]


@pytest.mark.parametrize("form", [pd.DataFrame, dict, lambda d: list(zip(*d.values()))])
def test_each_column_is_mirrored_on_its_own(form):
    model = on_graph(4).fit(W, sensitive_features=form({"sex": WORDS, "year": THIRDS}))
    assert [value for _, value in model.groups_] == ["F", "M", 0, 1, 2]
    each = [proportionality(column, model.labels_) for column in (WORDS, THIRDS)]
    assert model.proportionality_ == pytest.approx(min(each)) and min(each) >= 0.8
    assert model.counts_.tolist() == [
        [*np.bincount(GROUPS[model.labels_ == c]), *np.bincount(THIRDS[model.labels_ == c])]
        for c in range(4)]


def test_a_column_with_nothing_to_mirror_is_pointed_out():
    with pytest.warns(UserWarning, match="'blank' has fewer than two values"):
        report = count({"blank": [None] * 120, "sex": WORDS})
    assert report.groups == [("sex", "F"), ("sex", "M")]
    assert report.counts.tolist() == [[30, 30], [30, 30]]


def test_a_graph_is_matched_by_name():
    graph = nx.Graph()
    graph.add_nodes_from((i, {"sex": WORDS[i]}) for i in np.random.default_rng(1).permutation(120))
    graph.add_edges_from(zip(*W.nonzero()))
    for groups in ("sex", ["sex"], pd.Series(WORDS), pd.DataFrame({"sex": WORDS}),
                   dict(enumerate(WORDS)), WORDS[list(graph)]):
        report = audit(graph, dict(enumerate(GROUPS)), sensitive_features=groups)
        assert report.counts.tolist() == [[60, 0], [0, 60]]
    with pytest.raises(ValueError, match="lacks 1 of its 120 nodes, such as 119"):
        FairSpectralClustering(2).fit(graph, sensitive_features=pd.Series(WORDS[:119]))
    with pytest.raises(ValueError, match="names 'age'"):
        FairSpectralClustering(2).fit(graph, sensitive_features=["sex", "age"])


def test_a_frame_is_matched_by_its_index_unless_that_is_in_doubt():
    frame = pd.DataFrame({"x": np.arange(120.0), "sex": WORDS})
    mixed = frame.sample(frac=1, random_state=1)

    def counts(X, groups):
        return audit(X[["x"]], X["x"].to_numpy() >= 60, sensitive_features=groups).counts.tolist()

    assert counts(mixed, mixed["sex"]) == [[60, 0], [0, 60]]
    assert counts(mixed, mixed["sex"][::-1]) == [[60, 0], [0, 60]]
    assert counts(mixed.reset_index(), mixed["sex"]) == [[60, 0], [0, 60]]
    assert counts(frame[10:], frame["sex"]) == [[50, 0], [0, 60]]
    with pytest.raises(ValueError, match="different indexes"):
        counts(mixed, frame["sex"])


@pytest.mark.parametrize("groups, cause", [
    (GROUPS[1:], r"shape \(119,\), but X has 120 nodes"), ([GROUPS, THIRDS], "a row for each node"),
    (np.zeros((120, 0)), "0 columns"), (np.zeros((120, 2, 2)), "shape"), (3, "shape"),
    ("sex", "names 'sex'"), ([{1}] * 120, "unhashable")])
def test_bad_groups_name_the_cause(groups, cause):
    with pytest.raises(ValueError, match=cause):
        count(groups)


def test_a_measurement_is_refused_as_groups():
    with pytest.raises(ValueError, match="'pay' has 5000 values"):
        FairSpectralClustering().fit(np.ones((5000, 1)),
                                     sensitive_features={"pay": np.arange(5000)})
