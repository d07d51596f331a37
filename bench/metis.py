"""The peer of fair rounding: gpmetis, with one vertex weight a group so that it spreads each."""

import math
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

import cache
from command import Cost, measure
from graphs import Array, Graph
from scores import score
from setting import program


def metis_bytes(graph: Graph) -> bytes:
    """Edge weights must be whole, so they are scaled to 10,000."""
    W, h = graph.W, graph.groups.max() + 1
    entries = W.indices + 1
    if graph.weighted:
        entries = np.column_stack([entries, np.ceil(W.data * 1e4 / W.data.max()).astype(int)])
    lines = [f"{graph.n} {graph.edges} 01{graph.weighted:d} {h}"]
    for weights, row in zip(np.eye(h, dtype=int)[graph.groups], np.split(entries, W.indptr[1:-1])):
        lines.append(" ".join(map(str, weights.tolist() + row.ravel().tolist())))
    return "\n".join([*lines, ""]).encode()


def partition(graph: Graph, k: int, *options: str) -> tuple[Array, Cost]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "graph").symlink_to(cache.file(f"{graph.digest}/metis",
                                                 lambda: metis_bytes(graph)))
        cost = measure([program("gpmetis", "metis"), *options, "graph", k], folder)
        return np.loadtxt(folder / f"graph.part.{k}", np.int32), cost


def best_fair_ncut(graph: Graph, k: int) -> float:
    """The lowest of 20 runs among those that meet the floors, or NaN if none does."""
    settings = product(("-ptype=kway", "-ptype=rb"),
                       (f"-ufactor={slack}" for slack in (1, 30, 60, 100, 200)),
                       ("-seed=1", "-seed=2"))
    scores = (score(graph, k, partition(graph, k, *options)[0]) for options in settings)
    return cache.value(f"{graph.digest}/best-metis-{k}", lambda: min(
        (found.ncut for found in scores if found.meets_floors(k)), default=math.nan))
