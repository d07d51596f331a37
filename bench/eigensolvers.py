"""The peers' embeddings, Spectra and SciPy's ARPACK, and the referee that checks everyone's."""

import ctypes
import functools
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from graphs import Array, Graph
from ours import pointer
from setting import BUILD, not_installed, optional

TOLERANCE = 1e-8  # on the true residual
AGREEMENT = 1e-7  # on the eigenvalues; both are relative to the largest, less the shift


@dataclass
class Pairs:
    values: Array  # less the shift, falling
    vectors: Array
    products: int


# (graph, method, k, basis size, the solver's own tolerance)
Solver = Callable[[Graph, str, int, int, float], Pairs]


def unshifted(graph: Graph, method: str) -> tuple[Any, float]:
    """A and the shift, where G = A + shift I."""
    W = graph.W
    if method == "aff":
        return W, graph.n * W.data.max()
    degree = W @ np.ones(graph.n)
    scale = np.divide(1, degree if method == "rw" else np.sqrt(degree), np.zeros(graph.n),
                      where=degree > 0)
    values = W.data * np.repeat(scale, np.diff(W.indptr))
    if method == "sym":
        values *= scale[W.indices]
    return sparse.csr_matrix((values, W.indices, W.indptr), W.shape), 2.0


def constraints(graph: Graph) -> Array:
    """F."""
    indicators = graph.groups[:, None] == np.arange(graph.groups.max())
    F: Array = indicators - indicators.mean(axis=0)
    return F


def true_residual(graph: Graph, method: str, pairs: Pairs) -> float:
    """The largest |Ux - lambda x| / |x|, with U as the paper writes it, so the constraint too."""
    A, shift = unshifted(graph, method)
    F, X = constraints(graph), pairs.vectors
    GF, GX = A @ F + shift * F, A @ X + shift * X
    UX = GX - GF @ np.linalg.solve(F.T @ GF, F.T @ GX)
    misses = np.linalg.norm(UX - X * (pairs.values + shift), axis=0) / np.linalg.norm(X, axis=0)
    return float(misses.max() / abs(pairs.values).max())


def exceeds(one: Pairs, other: Pairs) -> bool:
    """Whether `one` holds a leading eigenvalue that `other` has passed over."""
    return bool((one.values.real - other.values.real).max() > AGREEMENT * abs(one.values).max())


@functools.cache
def spectra_library() -> ctypes.CDLL:
    if not (BUILD / "spectra.so").exists():
        raise not_installed("Spectra", "libspectra-dev, libeigen3-dev and g++")
    return ctypes.CDLL(str(BUILD / "spectra.so"))


def spectra(graph: Graph, method: str, k: int, basis: int, tolerance: float) -> Pairs:
    values, vectors = np.empty(k), np.empty((k, graph.n))
    inputs = map(pointer, (graph.W.indptr, graph.W.indices, graph.W.data, graph.groups))
    products = spectra_library().spectra_embed(graph.n, *inputs, method == "sym", k, basis,
                                               ctypes.c_double(tolerance), pointer(values),
                                               pointer(vectors))
    if products < 0:
        raise RuntimeError("Spectra did not converge")
    return Pairs(values, vectors.T, products)


def openblas_kernels() -> str:
    """Raises Missing on the reference BLAS, where SciPy would be a weakened peer."""
    for pool in optional("threadpoolctl", "python3-threadpoolctl").threadpool_info():
        if pool["internal_api"] == "openblas":
            return str(pool["architecture"])
    raise not_installed("OpenBLAS", "libopenblas0-pthread")


def arpack(graph: Graph, method: str, k: int, basis: int, tolerance: float) -> Pairs:
    """On the operator of spectra.cpp: x -> Ax - GF (F'GF)^-1 F'Ax, from a start with F'x = 0."""
    A, shift = unshifted(graph, method)
    F = constraints(graph)
    GF = A @ F + shift * F
    Ft = np.ascontiguousarray(F.T)
    correction = np.ascontiguousarray((GF @ np.linalg.inv(Ft @ GF)).T)
    products = 0

    def constrain(y: Array) -> Array:
        y -= np.dot(np.dot(Ft, y), correction)
        return y

    def apply(x: Array) -> Array:
        nonlocal products
        products += 1
        return constrain(A @ x)

    solve, which = (linalg.eigs, "LR") if method == "rw" else (linalg.eigsh, "LA")
    start = constrain(np.random.default_rng(0).uniform(-1, 1, graph.n))
    values, vectors = solve(linalg.LinearOperator(A.shape, apply, dtype=float), k, which=which,
                            ncv=basis, tol=tolerance, v0=start)
    order = np.argsort(-values.real)
    return Pairs(values[order], vectors[:, order], products)


@dataclass
class Entry:
    """A peer's run that has passed the referee, ready to be timed."""

    run: Callable[[], Pairs]
    basis: int
    pairs: Pairs


def qualify(solver: Solver, graph: Graph, method: str, reference: Pairs) -> list[Entry]:
    """One entry for each basis size at which the peer's eigenvalues agree with the reference.

    The peers stop on a residual relative to each eigenvalue, which is stricter than ours. They
    are given, free, the tolerance that makes the two equal on the last pair, the slowest to
    converge, and it is tightened only if the true residual demands it."""
    k, entries = len(reference.values), []
    loosest = TOLERANCE * abs(reference.values).max() / abs(reference.values).min()
    for basis in sorted({max(2 * k + 1, 20), 40}):
        for tolerance in loosest / 2.0 ** np.arange(8):
            run = functools.partial(solver, graph, method, k, basis, tolerance)
            pairs = run()
            if not true_residual(graph, method, pairs) <= TOLERANCE:
                continue
            if exceeds(pairs, reference):
                raise RuntimeError(f"the peer found {pairs.values}, above our {reference.values}")
            if not exceeds(reference, pairs):
                entries.append(Entry(run, basis, pairs))
            break
    return entries
