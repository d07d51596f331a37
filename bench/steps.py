"""Single steps: one application of the operator, and the nearest-neighbour builder."""

from functools import partial
from typing import Sequence

import numpy as np

import eigensolvers
import graphs
import ours
from graphs import Graph
from report import Report, figure, ms, times
from setting import optional
from timing import Kept, race


def many_groups(report: Report) -> None:
    """Groups are dealt at random, the worst case: a node's neighbours fall in many of them."""
    rows: list[Sequence[object]] = []
    ratios = []
    for name, whole in graphs.at_hand(report, ("deezer", "mesh", "power-law", "planted-50k")):
        W = whole.W
        regrouped = [Graph(W, np.random.default_rng(1).integers(h, size=W.shape[0], dtype=np.int32))
                     for h in (2, 8, 64, 256)]
        for method in ("sym", "rw", "aff"):
            best = np.min([[ours.product_seconds(graph, method).operator for graph in regrouped]
                           for _ in range(3)], axis=0)
            ratios.append(best[2] / best[0])
            rows.append([name, method, *(figure(1e6 * time) for time in best), times(ratios[-1])])
    report.table("groups", "graph | method | 2 groups, µs | 8 | 64 | 256 | 64 ÷ 2", rows)
    report.at_most("one operator application, 64 groups against 2, worst case", max(ratios), 3)


def nearest_neighbours(report: Report) -> None:
    kneighbors_graph = optional("sklearn.neighbors", "python3-sklearn").kneighbors_graph
    eigensolvers.openblas_kernels()
    n, nearest = 50000, 10
    rows: list[Sequence[object]] = []
    speedups = []
    for dimensions in (3, 20):
        for kind, points in [("ten blobs", graphs.blobs(n, dimensions)),
                             ("uniform", np.random.default_rng(1).random((n, dimensions)))]:
            mine = Kept(partial(ours.connect_points, points, nearest))
            theirs = Kept(partial(kneighbors_graph, points, nearest, mode="distance"))
            our_time, their_time = race(mine, theirs, least=2, budget=1.5)
            both_ways = (theirs.result + theirs.result.T).sorted_indices()
            if not np.array_equal(both_ways.indices, mine.result):
                raise RuntimeError(f"the graphs differ on {kind} in {dimensions} dimensions")
            speedups.append(their_time / our_time)
            rows.append([kind, dimensions, ms(their_time), ms(our_time), times(speedups[-1])])
    report.table("knn", "points | columns | scikit-learn, ms | ours, ms | speed-up", rows)
    report.at_least("nearest-neighbour graph against `kneighbors_graph`, worst case",
                    min(speedups), 1)
