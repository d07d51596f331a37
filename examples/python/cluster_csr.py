"""Clusters a SciPy CSR matrix through ctypes. Usage: cluster_csr.py path/to/libfairsmw.so"""

import ctypes
import sys
import warnings
from ctypes import byref, c_char, c_char_p, c_double, c_int32, c_size_t, c_uint32, c_void_p

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse


class Graph(ctypes.Structure):
    """fairsmw_graph"""

    _fields_ = [("n", c_int32), ("offsets", c_void_p), ("neighbors", c_void_p),
                ("weights", c_void_p), ("owned", c_void_p)]


class Report(ctypes.Structure):
    """fairsmw_report"""

    _fields_ = [("message", c_char * 256), ("flags", c_uint32), ("kernel", c_char_p),
                ("shift", c_double), ("residual", c_double),
                ("products", c_int32), ("restarts", c_int32),
                ("average_balance", c_double), ("proportionality", c_double), ("ncut", c_double),
                ("smallest_cluster", c_int32), ("largest_cluster", c_int32),
                ("worst_group", c_int32), ("worst_cluster", c_int32),
                ("proportionality_floor", c_double), ("size_floor", c_int32)]


def load(path: str) -> ctypes.CDLL:
    library = ctypes.CDLL(path)
    if c_size_t.in_dll(library, "report_size").value != ctypes.sizeof(Report):
        raise ImportError(f"{path} was built with another fairsmw_report")
    int32s = np.ctypeslib.ndpointer(np.int32, flags="C_CONTIGUOUS")
    library.fairsmw_cluster.argtypes = [c_void_p, int32s, c_int32, c_void_p, int32s, c_void_p]
    return library


def group_numbers(groups: ArrayLike) -> NDArray[np.int32]:
    """A plain cast would make one group of 0.0 and 0.6, or of 0 and 2**32."""
    numbers = np.asarray(groups, np.float64)
    bad = numbers[(numbers != np.trunc(numbers)) | (abs(numbers) >= 2**31)]
    if bad.size:
        raise ValueError(f"groups must be whole numbers from 0, or -1, but one is {bad[0]}")
    return np.ascontiguousarray(numbers, np.int32)


def cluster(library: ctypes.CDLL, matrix: sparse.csr_matrix, groups: ArrayLike,
            k: int) -> tuple[NDArray[np.int32], Report]:
    """Labels for a symmetric matrix of weights. Groups count from 0, and -1 is unknown."""
    matrix = matrix.tocsr()
    codes = group_numbers(groups)
    if codes.ndim != 1 or matrix.shape != (len(codes), len(codes)):
        raise ValueError("the matrix must be square, with one group for each row")

    # The graph borrows these arrays. Each is copied only if its type differs.
    offsets = np.ascontiguousarray(matrix.indptr, np.uintp)
    neighbors = np.ascontiguousarray(matrix.indices, np.int32)
    weights = np.ascontiguousarray(matrix.data, np.float64)
    graph = Graph(len(codes), offsets.ctypes.data, neighbors.ctypes.data, weights.ctypes.data)

    labels, report = np.empty_like(codes), Report()
    status = library.fairsmw_cluster(byref(graph), codes, k, None, labels, byref(report))
    if status < 0:
        raise ValueError(report.message.decode())
    if status > 0:
        warnings.warn(report.message.decode(), stacklevel=2)
    return labels, report


def main(path: str) -> None:
    # Two hidden clusters, under stronger ties within each of two groups.
    n = 400
    hidden, groups = np.arange(n) % 2, np.arange(n) // (n // 2)
    chance = 0.02 + 0.14 * (hidden[:, None] == hidden) + 0.20 * (groups[:, None] == groups)
    upper = np.triu(np.random.default_rng(1).random((n, n)) < chance, 1)
    matrix = sparse.csr_matrix(upper | upper.T, dtype=np.float64)

    labels, report = cluster(load(path), matrix, groups, k=2)
    print(f"proportionality {report.proportionality:.2f}, Ncut {report.ncut:.3f}")

    wrong = min(np.sum(labels != hidden), np.sum(labels == hidden))
    print(f"{wrong} of {n} nodes are outside their hidden cluster")
    rows = [matrix[labels == c] for c in range(2)]
    ncut = sum(row[:, labels != c].sum() / row.sum() for c, row in enumerate(rows))
    if wrong > n // 100 or not np.isclose(ncut, report.ncut):
        sys.exit(f"unexpected result: SciPy makes the Ncut {ncut:.3f}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
