"""The paper's experiments. Each gives rows for a CSV file. Rounding is always k-means."""

from dataclasses import asdict
from functools import partial
from typing import Any, Iterator, Sequence

import numpy as np
from scipy import linalg

import eigensolvers
import graphs
import ours
from graphs import Array, Graph
from scores import error_rate, score
from timing import Kept, seconds

Row = dict[str, Any]

KS = range(2, 16)
SIZES = (1000, 3000, 5000, 7000)
SMALL = ("facebooknet", "german")


def fastest(graph: Graph, k: int, method: str) -> ours.Call:
    """The best of up to five runs; fewer once they have taken a quarter of a second."""
    calls: list[ours.Call] = []
    while len(calls) < 5 and sum(call.seconds() for call in calls) < 0.25:
        calls.append(ours.cluster(graph, k, method, "kmeans"))
    return min(calls, key=ours.Call.seconds)


def outcome(name: str, graph: Graph, k: int, method: str, labels: Array) -> Row:
    error = "" if graph.truth is None else error_rate(labels, graph.truth)
    return {"graph": name, "n": graph.n, "edges": graph.edges, "k": k, "method": method,
            **asdict(score(graph, k, labels)), "error": error}


def every_method(name: str, graph: Graph, k: int) -> Iterator[Row]:
    for method in ours.METHODS:
        call = fastest(graph, k, method)
        yield {**outcome(name, graph, k, method, call.labels), "seconds": call.seconds(),
               "solver_seconds": call.seconds("solve"), "kmeans_seconds": call.seconds("kmeans"),
               "products": call.products, "restarts": call.restarts,
               "converged": int(not call.flags & ours.SHORT_OF_CONVERGENCE)}


def planted() -> Iterator[Row]:
    for n in range(1000, 10001, 1000):
        yield from every_method("planted", graphs.planted(n), 2)


def real(names: Sequence[str]) -> Iterator[Row]:
    for name in names:
        for k in KS:
            yield from every_method(name, graphs.named(name), k)


def lastfm_as_published(method: str) -> float:
    """The balance at k = 2 with four of the five constraints, which is to merge the last two
    groups, and with the last group left out of the score."""
    graph = graphs.named("lastfm")
    labels = ours.cluster(Graph(graph.W, graph.groups.clip(max=4)), 2, method, "kmeans").labels
    scored = graph.groups < 5
    part = Graph(graph.W[scored][:, scored], graph.groups[scored])
    return score(part, 2, labels[scored]).average_balance


def density() -> Iterator[Row]:
    for n in SIZES:
        yield from every_method("dense", graphs.planted(n, chances=(0.8, 0.4, 0.24, 0.08)), 2)
        yield from every_method("very sparse", graphs.barely_connected(n), 2)
        yield from every_method("checkerboard", graphs.checkerboard(round(n**0.5)), 2)


def gaps(names: Sequence[str]) -> Iterator[Row]:
    """The gap after each eigenvalue, over a bound on the spectrum's width. Krylov solvers see
    only that ratio: neither a shift nor a scale changes their work."""
    subjects = [(name, graphs.named(name)) for name in names if name == "deezer"]
    subjects += [("very sparse", graphs.barely_connected(n)) for n in SIZES[1:]]
    for name, graph in subjects:
        for method in ours.METHODS:
            values = ours.embed(graph, KS[-1] + 1, method).eigenvalues
            radius = {"aff": values[0], "fairsc": graph.W.sum(axis=1).max()}.get(method, 1)
            for k in range(1, len(values)):
                yield {"graph": name, "n": graph.n, "k": k, "method": method,
                       "eigenvalue_less_shift": values[k - 1],
                       "relative_gap": abs(values[k - 1] - values[k]) / (2 * radius)}


def dense_fair_sc(graph: Graph, k: int, normalized: bool) -> tuple[Array, Array]:
    """Eigenvalues and H by the paper's Algorithm 1 or 2, on LAPACK."""
    W = graph.W.toarray()
    degree = W.sum(axis=1)
    Z = linalg.null_space(eigensolvers.constraints(graph).T)
    if normalized:
        squares, axes = linalg.eigh(Z.T * degree @ Z, driver="evd")
        Z = Z @ (axes / np.sqrt(squares) @ axes.T)  # Z Q^-1, where Q = (Z'DZ)^1/2
    values, X = linalg.eigh(Z.T @ (np.diag(degree) - W) @ Z, subset_by_index=(0, k - 1))
    return values, np.ascontiguousarray(Z @ X)


def dense_beside_sparse(name: str, graph: Graph, k: int) -> Iterator[Row]:
    """Each dense algorithm and the sparse method that solves the same problem."""
    for title, method in (("dense fairsc", "fairsc"), ("dense normalized", "sfairsc")):
        solve = Kept(partial(dense_fair_sc, graph, k, method == "sfairsc"))
        solving = seconds(solve)
        values, H = solve.result
        if not np.allclose(values, ours.embed(graph, k, method).eigenvalues, 1e-6, 1e-6):
            raise RuntimeError(f"{title} and {method} differ in eigenvalues on {name}, k = {k}")
        dense = ours.cluster(graph, k, rounding="kmeans", start=H)
        yield {**outcome(name, graph, k, title, dense.labels), "seconds": solving + dense.seconds()}
        call = fastest(graph, k, method)
        yield {**outcome(name, graph, k, method, call.labels), "seconds": call.seconds()}


def dense(names: Sequence[str]) -> Iterator[Row]:
    eigensolvers.openblas_kernels()
    for name in names:
        for k in KS if name in SMALL else ():
            yield from dense_beside_sparse(name, graphs.named(name), k)
    for n in (500, 1000, 1500, 2000):
        yield from dense_beside_sparse("planted", graphs.planted(n), 2)


def complex_pairs() -> Iterator[Row]:
    """Whether rw has a complex pair among its 16 leading eigenvalues, on 1,000 planted graphs."""
    for seed in range(1000):
        call = ours.embed(graphs.planted(200, seed=seed), 16, "rw")
        yield {"seed": seed, "complex": int(bool(call.flags & ours.COMPLEX_PAIR))}
