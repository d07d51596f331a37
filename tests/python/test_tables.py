"""Tables, and the graphs made of them."""

from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import scale

from fairsmw import FairSpectralClustering, _tables, audit
from samples import same_partition

RANDOM = np.random.default_rng(1)
ROWS = RANDOM.normal(size=(200, 3)) * [1, 2, 3]
WORDS = RANDOM.choice(["city", "town", "village"], 200)


def graph(X, **parameters):
    return FairSpectralClustering(2, **parameters).fit(X).affinity_matrix_.toarray()


def test_rows_are_joined_to_their_nearest():
    nearest = kneighbors_graph(ROWS, 7).toarray()
    assert np.array_equal(graph(ROWS, n_neighbors=7) > 0, nearest + nearest.T > 0)


@pytest.mark.parametrize("convert", [pd.DataFrame, sparse.coo_matrix, np.asfortranarray,
                                     np.ndarray.tolist, lambda rows: rows.astype(object)])
def test_every_form_gives_the_same_graph(convert):
    assert np.array_equal(graph(convert(ROWS)), graph(ROWS))


@pytest.mark.parametrize("dtype", [object, "category", "string"])
def test_words_count_as_one_hot_beside_standardised_numbers(dtype):
    frame = pd.DataFrame(ROWS).assign(home=pd.Series([None, *WORDS[1:]], dtype=dtype))
    one_hot = pd.get_dummies(frame["home"]).to_numpy(float)
    assert np.allclose(graph(frame), graph(np.c_[scale(ROWS), one_hot]))
    assert np.allclose(graph(frame, standardize=False), graph(np.c_[ROWS, one_hot]))


def test_standardising_survives_constant_and_vast_columns():
    rows = np.c_[ROWS * [1e300, 1e-300, 1], np.full(200, 0.1), np.zeros(200)]
    assert np.allclose(graph(rows, standardize=True), graph(scale(ROWS)))


def test_dates_are_numbers():
    days = RANDOM.permutation(200)
    spans = pd.to_timedelta(days, "D")
    dates = pd.Timestamp("2020-01-01") + spans
    for column in (spans, dates, dates.tz_localize("UTC"), dates.date):
        assert np.allclose(graph(pd.DataFrame(ROWS).assign(day=column)),
                           graph(scale(np.c_[ROWS, days])))


def test_ids_and_named_groups_are_left_out_of_the_distance():
    frame = pd.DataFrame(ROWS, columns=list("xyz")).assign(home=WORDS)
    frame["id"] = [f"p{i}" for i in range(200)]
    model = FairSpectralClustering(2).fit(frame, sensitive_features="home")
    assert np.array_equal(model.affinity_matrix_.toarray(), graph(ROWS))
    assert model.groups_ == [("home", "city"), ("home", "town"), ("home", "village")]
    assert list(model.feature_names_in_) == list(frame) and model.n_features_in_ == 5
    assert not hasattr(model.fit(ROWS), "feature_names_in_")


def test_equal_rows_stay_together_and_near_pieces_join():
    rows = np.repeat([[0.0], [1], [2], [100], [101], [102]], 30, axis=0)
    model = FairSpectralClustering(2, n_neighbors=2).fit(rows)
    assert same_partition(model.labels_, rows[:, 0] > 50)
    assert connected_components(model.affinity_matrix_)[0] == 1


@pytest.mark.parametrize("shape, search, approximate", [
    ((40_000, 8), "auto", True), ((30_000, 8), "auto", False), ((50_000, 5), "auto", False),
    ((40_000, 8), "exact", False), ((200, 3), "approximate", True)])
def test_the_search_is_chosen_by_size(shape, search, approximate, monkeypatch):
    asked = Mock(side_effect=InterruptedError)
    monkeypatch.setattr(_tables, "call", asked)
    with pytest.raises(InterruptedError):
        FairSpectralClustering(search=search).fit(np.zeros(shape))
    assert asked.call_args.args[1]["approximate"] == approximate


def test_an_audit_sees_the_graph_of_an_approximate_search():
    rows = RANDOM.normal(size=(12_000, 6)) @ RANDOM.normal(size=(6, 30))
    model = FairSpectralClustering(2, search="approximate", effort=1, random_state=7).fit(rows)
    assert 0.95 <= model.recall_ < 1
    assert audit(rows, model.labels_, search="approximate").ncut == model.ncut_


@pytest.mark.parametrize("X, cause", [
    (pd.DataFrame({"age": [1, np.nan, 3]}), "column 'age' of X holds NaN"),
    (pd.DataFrame({"age": pd.array([1, None, 3], "Int64")}), "column 'age' of X holds NaN"),
    (pd.DataFrame({"day": pd.to_datetime(["2020", None, "2021"])}), "column 'day' of X holds NaN"),
    (pd.DataFrame({"z": [1j, 2, 3]}), "column 'z' of X holds complex"),
    (pd.DataFrame({"name": list("abc")}), "no column to measure"),
    (pd.DataFrame({"tags": [[1], [2], [3]]}), "column 'tags' of X must hold one value"),
    (pd.DataFrame({"age": []}), "0 sample"), ([1, 2, 3], "2D array"),
    (sparse.eye(3000, 10**6), "too large to search")])
def test_a_bad_table_names_the_cause(X, cause):
    with pytest.raises(ValueError, match=cause):
        FairSpectralClustering(2).fit(X)
