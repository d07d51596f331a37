"""The approximate search: its recall, its time beside hnswlib's, and the cuts that it leads to."""

import ctypes
import math
from functools import partial
from typing import Any, Callable, Iterator, Sequence

import numpy as np
from scipy import sparse

import cache
import ours
from graphs import Array, Graph
from report import Report, figure, ms, times
from scores import score
from setting import Missing, optional, picked
from tables import Table, adult, flat_blobs
from timing import Kept, race, seconds

NEAREST = 10
RECALL = 0.95
SAMPLE = 2000  # rows on which each side's recall is measured
LINKS = (32, 24, 16, 12, 8, 6)  # hnswlib's M
BREADTHS = (12, 16, 20, 26, 34, 46, 64, 90, 128)  # its ef_construction
QUERY_BREADTHS = (NEAREST + 1, 13, 15, 18, 22, 27, 33, 40, 50, 64)  # its ef

Setting = tuple[int, int, int]  # those three
Trial = tuple[float, Setting]  # with its seconds

TABLES: dict[str, Callable[[], Table]] = {
    "adult.data": adult,
    "blobs": lambda: flat_blobs(200000),
}


def at_hand(report: Report) -> Iterator[tuple[str, Table]]:
    for name, make in TABLES.items():
        try:
            if picked(name):
                yield name, make()
        except Missing as reason:
            report.skip(reason)


class Search(ctypes.Structure):
    """bench_search, and the graph that the call built."""

    _fields_ = [*((name, ctypes.c_int32) for name in ("nearest", "categories", "approximate",
                                                      "pieces")),
                ("recall", ctypes.c_double)]
    graph: Graph


def connect(table: Table, approximate: bool) -> Search:
    search, built = Search(NEAREST, table.categories, approximate), ours.CGraph()
    if ours.LIBRARY.bench_connect(*table.points.shape, ours.pointer(table.points),
                                  ctypes.byref(search), ctypes.byref(built)):
        raise RuntimeError("fairsmw_graph_from_points refused the points")

    def copied(address: int, kind: Any, count: int) -> Array:
        return np.array((kind * count).from_address(address))

    offsets = copied(built.offsets, ctypes.c_size_t, built.n + 1)
    W = sparse.csr_matrix((copied(built.weights, ctypes.c_double, offsets[-1]),
                           copied(built.neighbors, ctypes.c_int32, offsets[-1]), offsets))
    ours.LIBRARY.fairsmw_graph_free(ctypes.byref(built))
    search.graph = Graph(W, table.groups)
    return search


class Truth:
    """Brute force on a sample of rows, apart from the library's own."""

    def __init__(self, points: Array) -> None:
        self.points = points
        self.rows = np.random.default_rng(2).choice(len(points), SAMPLE, replace=False)
        lengths = (points**2).sum(axis=1)
        self.reach = [np.partition(lengths - 2 * (points @ points[i]), NEAREST)[NEAREST]
                      + lengths[i] for i in self.rows]

    def recall(self, found: Sequence[Array]) -> float:
        """Of the rows found for each row of the sample. Ties count as found."""
        hits = 0
        for i, reach, others in zip(self.rows, self.reach, found):
            squares = ((self.points[others[others != i]] - self.points[i])**2).sum(axis=1)
            hits += min(NEAREST, int((squares <= reach + 1e-9).sum()))
        return hits / (NEAREST * SAMPLE)


def hnsw_index(points: Array, links: int, breadth: int) -> Any:
    index = optional("hnswlib", "python3-hnswlib").Index("l2", points.shape[1])
    index.init_index(len(points), M=links, ef_construction=breadth)
    index.add_items(points, num_threads=1)
    return index


def hnsw_query(index: Any, points: Array, breadth: int) -> Any:
    index.set_ef(breadth)
    return index.knn_query(points, NEAREST + 1, num_threads=1)[0].astype(np.int64)


def hnsw_search(points: Array, links: int, breadth: int, query_breadth: int) -> Any:
    return hnsw_query(hnsw_index(points, links, breadth), points, query_breadth)


def trials(points: Array, truth: Truth, goal: float, links: int, best: float) -> Iterator[Trial]:
    """The index grows finer, and the query narrower, until no time is left to gain."""
    for breadth in (each for each in BREADTHS if each >= links):
        index = Kept(partial(hnsw_index, points, links, breadth))
        building = seconds(index)
        enough = next((each for each in QUERY_BREADTHS if goal <= truth.recall(
            hnsw_query(index.result, points[truth.rows], each))), None)
        query_a_tenth = partial(hnsw_query, index.result, points[::10])
        if enough:
            total = building + 10 * seconds(partial(query_a_tenth, enough))
            best = min(best, total)
            yield total, (links, breadth, enough)
        least = building + 10 * seconds(partial(query_a_tenth, QUERY_BREADTHS[0]))
        if least >= best or enough == QUERY_BREADTHS[0]:
            return


def tuned(points: Array, truth: Truth, goal: float) -> Setting:
    """hnswlib's fastest setting that reaches that recall."""
    best: Trial = (math.inf, (0, 0, 0))
    for links in LINKS:
        best = min([best, *trials(points, truth, goal, links, best[0])])
    if best[0] == math.inf:
        raise RuntimeError(f"no setting of hnswlib reaches a recall of {goal}")
    return best[1]


def against_hnswlib(report: Report) -> None:
    """Ours also weighs the edges, links the pieces and makes the graph within its time. hnswlib is
    tuned to the least recall allowed, and to ours rounded down, by which the target is judged."""
    rows: list[Sequence[object]] = []
    for name, whole in at_hand(report):
        table = whole.distinct()
        truth = Truth(table.one_hot())
        single = truth.points.astype(np.float32)
        search = connect(table, True)
        recall = truth.recall([search.graph.W[i].indices for i in truth.rows])
        key = cache.digest(single, LINKS, BREADTHS, QUERY_BREADTHS)
        settings = [cache.value(f"hnswlib-{key}-{goal}", partial(tuned, single, truth, goal))
                    for goal in (RECALL, math.floor(100 * recall) / 100)]
        peers = [Kept(partial(hnsw_search, single, *setting)) for setting in settings]
        our_time, *their_times = race(partial(connect, table, True), *peers, least=2)
        for setting, peer, their_time in zip(settings, peers, their_times):
            rows.append([name, len(single), ", ".join(map(str, setting)),
                         figure(truth.recall(peer.result[truth.rows])), ms(their_time),
                         figure(recall), figure(search.recall), ms(our_time),
                         times(their_time / our_time)])
        report.at_least(f"recall of the approximate search, {name}", recall, RECALL, "")
        report.at_least(f"its speed against hnswlib at that recall, {name}",
                        their_times[-1] / our_time, 2)
    report.table("hnswlib", "table | distinct rows | M, ef_construction, ef | its recall | "
                 "hnswlib, ms | our recall | as reported | ours, ms | speed-up", rows)


def cuts(report: Report) -> None:
    """Means over several seeds, since a cut varies by more between them than the target allows."""
    rows: list[Sequence[object]] = []
    ratios = []
    for name, table in at_hand(report):
        exact, approximate = Kept(partial(connect, table, False)), connect(table, True)
        exact_time = seconds(exact)
        for k in (4, 16):
            from_exact, from_approximate = (
                np.mean([score(exact.result.graph, k, ours.cluster(graph, k, seed=seed).labels).ncut
                         for seed in range(5)])
                for graph in (exact.result.graph, approximate.graph))
            ratios.append(float(from_approximate / from_exact))
            rows.append([name, k, exact.result.pieces, ms(exact_time), figure(float(from_exact)),
                         figure(float(from_approximate)), times(ratios[-1])])
    report.table("approximate-cuts", "table | k | pieces | exact search, ms | Ncut from the exact "
                 "graph | from the approximate | ratio", rows)
    report.at_most("Ncut of labels from the approximate graph, on the exact one, worst case",
                   max(ratios), 1.05)
