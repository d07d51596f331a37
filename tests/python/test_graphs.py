"""Graphs in each form that is taken."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.metrics.pairwise import rbf_kernel

from fairsmw import FairSpectralClustering
from samples import ncut, on_graph, planted

W, GROUPS, HIDDEN = planted()
NAMES = [f"p{i}" for i in range(120)]


def fit(X, groups=GROUPS):
    return on_graph(3).fit(X, sensitive_features=groups)


def with_wide_indices(matrix):
    matrix = matrix.copy()
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
    return matrix


def with_each_entry_in_two_parts(matrix):
    """The parts differ between an edge's two rows."""
    part = np.where(np.arange(matrix.nnz) % 3, 0.25, 0.5)
    return sparse.csr_matrix((np.c_[part, 1 - part].ravel(), matrix.indices.repeat(2),
                              2 * matrix.indptr))


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
@pytest.mark.parametrize("convert", [
    *(getattr(sparse, f"{form}_{kind}") for form in "csr csc coo lil dok bsr dia".split()
      for kind in ("matrix", "array")),
    with_wide_indices, with_each_entry_in_two_parts, nx.from_scipy_sparse_array,
    lambda m: m.astype(bool), lambda m: m.astype(np.uint8), lambda m: m.astype(np.float32),
    lambda m: m.toarray(), lambda m: m.toarray().tolist(), lambda m: np.asfortranarray(m.toarray()),
    lambda m: pd.DataFrame(m.toarray(), NAMES, NAMES).iloc[:, ::-1],
    lambda m: nx.DiGraph(nx.from_scipy_sparse_array(m))])
def test_every_form_gives_the_same_labels(convert):
    assert np.array_equal(fit(convert(W)).labels_, fit(W).labels_)


def test_the_callers_matrix_is_left_as_it_was():
    X = with_each_entry_in_two_parts(W)
    before = X.data.copy()
    fit(X)
    assert np.array_equal(X.data, before)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_asymmetry_from_rounding_is_accepted(dtype):
    K = rbf_kernel(np.random.default_rng(1).normal(10, 1, (120, 5)).astype(dtype))
    K[0, 1] = np.nextafter(K[1, 0], dtype(2))
    model = fit(K)
    assert model.ncut_ == pytest.approx(ncut(K.astype(float), model.labels_))


def changed(weights):
    X = W.toarray()
    for place, weight in weights.items():
        X[place] = weight
    return X


@pytest.mark.parametrize("X, cause", [
    (changed({(3, 5): 2, (5, 3): 2.001}), "not symmetric.*node 3 to node 5 is 2.0, .* 2.001"),
    (changed({(3, 5): 1, (5, 3): 0, (0, 0): 1e10}), "not symmetric"),
    (changed({(3, 5): -1, (5, 3): -1}), "node 3 to node 5 is negative"),
    (changed({(3, 5): np.nan}), "NaN"), (changed({(3, 5): np.inf}), "infinity"),
    (W[:, :100], r"square.*\(120, 100\)"), (W.toarray() * 1j, "Complex"),
    (nx.DiGraph([("a", "b")]), "node 'a' to node 'b'.*to_undirected"),
    (nx.Graph([("a", "b", {"weight": -1})]), "node 'a' to node 'b' is negative"),
    (nx.Graph([("a", "b", {"weight": "strong"})]), "weights must be numbers"),
    (nx.Graph(), "no nodes")])
def test_a_bad_graph_names_the_cause(X, cause):
    with pytest.raises(ValueError, match=cause):
        fit(X)


def test_networkx_weights_and_parallel_edges():
    graph = nx.MultiGraph([("a", "b", {"weight": 2}), ("a", "b"), ("b", "c"), ("c", "c")])
    found = FairSpectralClustering(2).fit(graph).affinity_matrix_.toarray()
    assert found.tolist() == [[0, 3, 0], [3, 0, 1], [0, 1, 1]]


def test_a_graph_taken_for_a_table_is_pointed_out():
    with pytest.warns(UserWarning, match="precomputed"):
        FairSpectralClustering(2).fit(W)
