"""The approximate search: its recall, its time beside hnswlib's, and the cuts that it leads to."""

import csv
import ctypes
from dataclasses import dataclass
from functools import partial
from typing import Any, Callable, Iterator, Sequence

import numpy as np
from scipy import sparse

import ours
from graphs import Array, Graph
from report import Report, figure, ms, times
from scores import score
from setting import Missing, data_file, optional
from timing import Kept, race, seconds

NEAREST = 10
RECALL = 0.95
SAMPLE = 1000  # rows on which each side's recall is measured
LINKS = (8, 12, 16, 24, 32)  # hnswlib's M
BREADTHS = (16, 20, 24, 28, 34, 40, 50, 64, 80, 110, 150, 200)  # its ef_construction
QUERY_BREADTHS = (NEAREST + 1, 13, 15, 18, 22, 27, 33, 40, 50, 64)  # its ef


@dataclass
class Table:
    points: Array  # the numbers, then the words
    categories: int
    groups: Array

    def one_hot(self) -> Array:
        """The same distances in plain coordinates. A missing word is all zeros."""
        numbers, words = np.hsplit(self.points, [self.points.shape[1] - self.categories])
        return np.hstack([numbers, *(word[:, None] == np.arange(word.max() + 1)
                                     for word in words.T)])

    def distinct(self) -> "Table":
        """Without repeated rows, which hnswlib would search for and we would not."""
        first = np.sort(np.unique(self.points, axis=0, return_index=True)[1])
        return Table(self.points[first], self.categories, self.groups[first])


def published(name: str, group_column: int, header: bool) -> Table:
    """Numbers are standardised, as the command does it."""
    with data_file(f"as-published/{name}").open() as file:
        cells = np.array([row for row in csv.reader(file, skipinitialspace=True) if row][header:])
    numbers, words = [], []
    for column in np.delete(cells, group_column, axis=1).T:
        if np.char.isdigit(column).all():
            values = column.astype(float)
            numbers.append((values - values.mean()) / values.std())
        else:
            words.append(np.where(column == "?", -1, np.unique(column, return_inverse=True)[1]))
    groups = np.unique(cells[:, group_column], return_inverse=True)[1]
    return Table(np.column_stack(numbers + words), len(words), groups.astype(np.int32))


def flat_blobs(n: int) -> Table:
    """Eight blobs in 30 columns, each spread along six directions of its own, plus noise."""
    random = np.random.default_rng(1)
    centres = 3 * random.standard_normal((8, 30))
    directions = random.standard_normal((8, 6, 30)) / np.sqrt(6)
    blob, spread = random.integers(8, size=n), random.standard_normal((n, 6))
    points = centres[blob] + 0.1 * random.standard_normal((n, 30))
    for each in range(8):
        points[blob == each] += spread[blob == each] @ directions[each]
    return Table(points, 0, (spread[:, 0] + random.standard_normal(n) > 0).astype(np.int32))


TABLES: dict[str, Callable[[], Table]] = {
    "adult.data": lambda: published("adult.data", 9, header=False),
    "dutch.csv": lambda: published("dutch.csv", 0, header=True),
    "eight blobs": lambda: flat_blobs(200000),
}
JUDGED = ("adult.data", "eight blobs")


def at_hand(report: Report) -> Iterator[tuple[str, Table]]:
    for name, make in TABLES.items():
        try:
            yield name, make()
        except Missing as reason:
            report.skip(reason)


class Search(ctypes.Structure):
    """bench_search, and the graph that the call built."""

    _fields_ = [*((name, ctypes.c_int32) for name in ("nearest", "categories", "approximate",
                                                      "distinct_points", "pieces")),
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


def tuned(points: Array, truth: Truth) -> tuple[int, int, int]:
    """hnswlib's fastest setting that reaches the recall, though ours may reach more. For each M,
    the index grows finer until the narrowest query suffices, or no time is left to gain."""
    trials: list[tuple[float, tuple[int, int, int]]] = []
    for links in LINKS:
        for breadth in (each for each in BREADTHS if each >= links):
            index = Kept(partial(hnsw_index, points, links, breadth))
            building = seconds(index)
            enough = next((each for each in QUERY_BREADTHS if RECALL <= truth.recall(
                hnsw_query(index.result, points[truth.rows], each))), None)
            if enough:
                querying = seconds(partial(hnsw_query, index.result, points, enough))
                trials.append((building + querying, (links, breadth, enough)))
            if enough == QUERY_BREADTHS[0] or (trials and building > min(trials)[0]):
                break
    if not trials:
        raise RuntimeError(f"no setting of hnswlib reaches a recall of {RECALL}")
    return min(trials)[1]


def against_hnswlib(report: Report) -> None:
    """Ours also weighs the edges, links the pieces and makes the graph within its time."""
    rows: list[Sequence[object]] = []
    for name, whole in at_hand(report):
        table = whole.distinct()
        truth = Truth(table.one_hot())
        single = truth.points.astype(np.float32)
        setting = tuned(single, truth)
        mine = Kept(partial(connect, table, True))
        theirs = Kept(partial(hnsw_search, single, *setting))
        our_time, their_time = race(mine, theirs)
        recall = truth.recall([mine.result.graph.W[i].indices for i in truth.rows])
        rows.append([name, len(single), ", ".join(map(str, setting)),
                     figure(truth.recall(theirs.result[truth.rows])), ms(their_time),
                     figure(recall), figure(mine.result.recall), ms(our_time),
                     times(their_time / our_time)])
        if name in JUDGED:
            report.at_least(f"recall of the approximate search, {name}", recall, RECALL, "")
            report.at_least(f"its speed against hnswlib, {name}", their_time / our_time, 2)
    report.table("hnswlib", "table | distinct rows | M, ef_construction, ef | its recall | "
                 "hnswlib, ms | our recall | as reported | ours, ms | speed-up", rows)


def cuts(report: Report) -> None:
    """Means over several seeds, since a cut varies by more between them than the target allows."""
    rows: list[Sequence[object]] = []
    ratios = []
    for name, table in at_hand(report):
        exact, approximate = Kept(partial(connect, table, False)), connect(table, True)
        exact_time = seconds(exact)
        for k in (4, 8):
            from_exact, from_approximate = (
                np.mean([score(exact.result.graph, k, ours.cluster(graph, k, seed=seed).labels).ncut
                         for seed in range(3)])
                for graph in (exact.result.graph, approximate.graph))
            ratios.append(float(from_approximate / from_exact))
            rows.append([name, k, exact.result.pieces, ms(exact_time), figure(float(from_exact)),
                         figure(float(from_approximate)), times(ratios[-1])])
    report.table("approximate-cuts", "table | k | pieces | exact search, ms | Ncut from the exact "
                 "graph | from the approximate | ratio", rows)
    report.at_most("Ncut of labels from the approximate graph, on the exact one, worst case",
                   max(ratios), 1.05)
