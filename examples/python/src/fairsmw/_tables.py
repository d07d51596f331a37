"""A table of rows, and the graph of their nearest neighbours."""

import sys
from typing import Any, Optional

import numpy as np
from scipy import sparse
from sklearn.utils import check_array

from ._library import Arguments, Array, borrowable, call, warn
from ._nodes import encode, is_frame
from ._options import Search, Standardize

FEW_COLUMNS = 5  # in which the exact search is the faster at any size
MANY_TERMS = 1e10  # of n^2 distances; brute force would take about a second
MAX_DENSE_CELLS = 2**28  # the search takes dense rows, and a sparse table may be vast


def standardized(numbers: Array) -> Array:
    """Two such numbers differ by 2 in the square on average, as two different words do."""
    centred = numbers / np.maximum(abs(numbers).max(axis=0), np.finfo(float).tiny)
    centred -= centred.mean(axis=0)
    varies = numbers.min(axis=0) < numbers.max(axis=0)
    return np.divide(centred, centred.std(axis=0), out=np.zeros_like(centred), where=varies)


def numbers_in(name: Any, column: Any) -> Optional[Array]:
    """A frame's column as numbers, with dates in seconds. None if it holds words."""
    pandas = sys.modules["pandas"]
    held = pandas.api.types.infer_dtype(column)
    if held in ("date", "datetime", "datetime64"):
        column = pandas.to_datetime(column, utc=True) - pandas.Timestamp(0, tz="UTC")
    if column.dtype.kind == "m":
        column = column.dt.total_seconds()
    elif held == "complex":
        raise ValueError(f"column {name!r} of X holds complex numbers")
    elif held == "boolean" and column.isna().any():
        return None
    elif held not in ("integer", "floating", "mixed-integer-float", "decimal", "boolean"):
        return None
    numbers: Array = column.to_numpy(float, na_value=np.nan)
    if not np.isfinite(numbers).all():
        raise ValueError(f"column {name!r} of X holds NaN or infinity: fill or drop those rows")
    return numbers


def split_frame(frame: Any) -> tuple[Array, list[Array], bool]:
    """The numbers, each column of words as codes, and whether any column is not plain numbers."""
    numbers, words, mixed = [np.empty((len(frame), 0))], [], False
    for name, column in frame.items():
        values = numbers_in(name, column)
        if values is not None:
            numbers.append(values)
            mixed |= column.dtype.kind not in "biuf"
            continue
        codes, distinct = encode(f"column {name!r} of X", column.to_numpy(object))
        if len(distinct) < len(frame) or len(frame) <= 2:  # else they are ids, which tell nothing
            words.append(codes)
    if len(numbers) == 1 and not words:
        raise ValueError("X has no column to measure distances by: all its words are different")
    return np.column_stack(numbers), words, mixed or bool(words)


def dense_numbers(X: Any) -> Array:
    X = check_array(X, accept_sparse="csr", dtype=float, input_name="X")
    if X.shape[0] == X.shape[1] > 2 and (X != X.T).sum() == 0:
        warn("X is square and symmetric, but is taken as a table of rows. If it holds a graph's "
             "weights, set affinity='precomputed'")
    if not sparse.issparse(X):
        return np.asarray(X)
    if X.shape[0] * X.shape[1] > MAX_DENSE_CELLS:
        raise ValueError(f"X is a sparse table of shape {X.shape}, too large to search: reduce its "
                         "columns, as TruncatedSVD does, or set affinity='precomputed' for a graph")
    return np.asarray(X.toarray())


def as_points(X: Any, standardize: Standardize) -> tuple[Array, int]:
    """Rows of coordinates, and how many of the last columns stand for words."""
    numbers, words, mixed = (split_frame(X) if is_frame(X) and X.size
                             else (dense_numbers(X), [], False))
    if mixed if standardize == "auto" else standardize:
        numbers = standardized(numbers)
    return borrowable(np.column_stack([numbers, *words]) if words else numbers, float), len(words)


def neighbor_graph(points: Array, categories: int, nearest: int, search: Search,
                   running: Arguments) -> tuple[Any, float]:
    """The graph as a CSR matrix, and the share of the nearest rows that the search found."""
    n, dimensions = points.shape
    is_large = dimensions > FEW_COLUMNS and n * n * dimensions > MANY_TERMS
    approximate = is_large if search == "auto" else search == "approximate"
    outcome = call("graph_from_points", {
        **running, "n": n, "dimensions": dimensions, "points": points, "nearest": nearest,
        "categories": categories, "approximate": approximate, "connect": True,
        "seed": 0})  # so that an audit sees the graph that was clustered
    if outcome["status"] < 0:
        raise ValueError(outcome["message"])
    offsets, neighbors, weights = outcome["graph"]
    neighbors = np.frombuffer(neighbors, np.int32)
    weights = np.ones(len(neighbors)) if weights is None else np.frombuffer(weights)
    W = sparse.csr_matrix((weights, neighbors, np.frombuffer(offsets, np.intp)), (n, n), copy=True)
    return W, outcome["recall"]
