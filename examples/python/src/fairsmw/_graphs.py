"""A graph that is given: a matrix of weights, or a NetworkX graph."""

import sys
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.utils import check_array

from ._library import Arguments, borrowable, call
from ._nodes import Nodes, is_frame, is_graph


def graph_arguments(W: Any) -> Arguments:
    """A CSR matrix as a fairsmw_graph."""
    return {"n": W.shape[0], "offsets": borrowable(W.indptr, np.uintp),
            "neighbors": borrowable(W.indices, np.int32),
            "weights": None if (W.data == 1).all() else borrowable(W.data, float)}


def from_networkx(graph: Any) -> Any:
    if len(graph) == 0:
        raise ValueError("the graph has no nodes")
    try:
        return sys.modules["networkx"].to_scipy_sparse_array(graph, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the edges' weights must be numbers: {error}") from None


def in_order_of_rows(frame: Any) -> Any:
    """If the columns bear the rows' names, they are matched by name."""
    if frame.index.is_unique and len(frame.index) == len(frame.columns) and (
            set(frame.index) == set(frame.columns)):
        return frame.loc[:, frame.index]
    return frame


def as_csr(X: Any) -> Any:
    """With sorted rows and no repeats, so that the labels do not depend on the format."""
    if is_graph(X):
        X = from_networkx(X)
    elif is_frame(X):
        X = in_order_of_rows(X)
    X = check_array(X, accept_sparse="csr", dtype=[np.float64, np.float32], input_name="X")
    if X.shape[0] != X.shape[1]:
        raise ValueError("with affinity='precomputed', X must be a square matrix of weights, but "
                         f"has shape {X.shape}")
    W = sparse.csr_matrix(X)
    if not W.has_canonical_format:
        W = W.copy()
        W.sum_duplicates()
    return W


def symmetric(W: Any, nodes: Nodes) -> Any:
    """The mean of W and its transpose, if only rounding parts them."""
    epsilon = np.finfo(W.dtype).eps
    # Kernels that subtract squared norms lose half their digits. Near 0, errors are absolute.
    excess = (abs(W - W.T) - np.sqrt(epsilon) * W.maximum(W.T)).tocoo()
    if excess.nnz and excess.data.max() > 16 * epsilon * W.data.max():
        i, j = int(excess.row[excess.data.argmax()]), int(excess.col[excess.data.argmax()])
        raise ValueError(f"the graph is not symmetric: the weight from node {nodes.name(i)!r} to "
                         f"node {nodes.name(j)!r} is {W[i, j]}, but back it is {W[j, i]}. Use "
                         "X + X.T, or a NetworkX graph's to_undirected()")
    half = W / 2
    return as_csr(half + half.T)


def checked(W: Any, nodes: Nodes) -> Any:
    """The library's one pass finds any fault. Only then is the matrix looked at here."""
    outcome = call("validate", graph_arguments(W))
    if outcome["status"] == 0:
        return W
    if "not symmetric" in outcome["message"]:
        return symmetric(W, nodes)
    kind = "Negative values in data: " if "negative" in outcome["message"] else ""
    raise ValueError(kind + nodes.named_in(outcome["message"]))
