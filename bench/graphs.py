"""The graphs: real ones, the planted model, and other kinds made here from fixed seeds."""

import ctypes
import functools
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator, Optional, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial
from scipy.sparse import csgraph

import cache
from report import Report
from setting import BUILD, Missing, data_file

Array = NDArray[Any]
REAL = ("facebooknet", "german", "lastfm", "deezer")


@dataclass(eq=False)
class Graph:
    W: Any  # a symmetric SciPy CSR matrix
    groups: Array  # one for each node, or a row of attributes; -1 is unknown
    truth: Any = None  # the planted clusters, if there are any
    converted: Any = None  # the same as a fairsmw_graph, once ours.py has needed it

    @property
    def n(self) -> int:
        return len(self.groups)

    @property
    def edges(self) -> int:
        return int(self.W.nnz) // 2

    @property
    def attributes(self) -> Array:
        """Each one's groups."""
        return self.groups.reshape(self.n, -1).T

    @property
    def weighted(self) -> bool:
        return bool((self.W.data != 1).any())

    @functools.cached_property
    def digest(self) -> str:
        return cache.digest(self.W.indptr, self.W.indices, self.W.data, self.groups)


def from_edges(ends: Array, groups: Array, weights: Optional[Array] = None) -> Graph:
    """Pairs may repeat, but then with the same weight."""
    n = len(groups)
    keep = ends[:, 0] != ends[:, 1]
    pairs = np.sort(ends[keep], axis=1).astype(np.int64)
    _, first = np.unique(pairs[:, 0] * n + pairs[:, 1], return_index=True)
    values = np.ones(len(first)) if weights is None else weights[keep][first]
    upper = sparse.csr_matrix((values, tuple(pairs[first].T)), shape=(n, n))
    return Graph(upper + upper.T, groups.astype(np.int32, order="C"))


def read_csv(file: Path) -> Array:
    return np.loadtxt(file, np.int32, delimiter=",", skiprows=1)


def by_id(file: Path) -> Array:
    """The second column of a file, in the order of the first."""
    rows = read_csv(file)
    return np.ascontiguousarray(rows[np.argsort(rows[:, 0]), 1])


def real(name: str) -> Graph:
    """Every column after the id is an attribute, and an empty cell is unknown."""
    rows = np.genfromtxt(data_file(f"{name}/groups.csv"), np.int32, delimiter=",", skip_header=1,
                         filling_values=-1)
    return from_edges(read_csv(data_file(f"{name}/edges.csv")),
                      rows[np.argsort(rows[:, 0]), 1:].squeeze())


class PlantedModel(ctypes.Structure):
    _fields_ = [("n", ctypes.c_int32), ("k", ctypes.c_int32), ("h", ctypes.c_int32),
                ("chances", ctypes.c_double * 4), ("seed", ctypes.c_uint64)]


class PlantedGraph(ctypes.Structure):
    _fields_ = [
        *((name, ctypes.POINTER(ctypes.c_int32)) for name in ("groups", "clusters", "ends")),
        ("edge_count", ctypes.c_size_t), ("edge_capacity", ctypes.c_size_t)]


def planted(n: int, k: int = 2, h: int = 2, degree: Optional[float] = None,
            chances: Optional[Sequence[float]] = None, seed: int = 1) -> Graph:
    """By the command's generator. The defaults are the paper's."""
    generator = ctypes.CDLL(str(BUILD / "planted.so"))
    generator.planted_default.restype = PlantedModel
    model = generator.planted_default(n, k, h, ctypes.c_uint64(seed))
    if chances:
        model.chances[:] = chances
    if degree:
        generator.planted_set_mean_degree(ctypes.byref(model), ctypes.c_double(degree))
    made = PlantedGraph()
    if not generator.planted_generate(ctypes.byref(model), ctypes.byref(made)):
        raise MemoryError("no room for the planted graph")
    view = np.ctypeslib.as_array
    graph = from_edges(view(made.ends, (made.edge_count, 2)), view(made.groups, (n,)))
    graph.truth = view(made.clusters, (n,)).copy()
    generator.planted_free(ctypes.byref(made))
    return graph


def grid_ends(rows: int, columns: int) -> Array:
    node = np.arange(rows * columns).reshape(rows, columns)
    across = np.column_stack([node[:, :-1].ravel(), node[:, 1:].ravel()])
    return np.vstack([across, np.column_stack([node[:-1].ravel(), node[1:].ravel()])])


def mesh(rows: int, columns: int) -> Graph:
    """A grid with three groups at random: tiny eigengaps, and short rows of one length."""
    return from_edges(grid_ends(rows, columns),
                      np.random.default_rng(1).integers(3, size=rows * columns))


def checkerboard(side: int) -> Graph:
    """A square grid whose two groups alternate, so that every edge joins the two."""
    row, column = np.divmod(np.arange(side * side), side)
    return from_edges(grid_ends(side, side), (row + column) % 2)


def barely_connected(n: int) -> Graph:
    """A planted graph of mean degree 1, laid over a random spanning tree."""
    loose = planted(n, degree=1)
    child = np.arange(1, n)
    tree = np.column_stack([child, np.random.default_rng(1).integers(child)])
    return from_edges(np.vstack([tree, np.column_stack(loose.W.nonzero())]), loose.groups)


def blobs(n: int, dimensions: int) -> Array:
    """Points from ten overlapping Gaussians."""
    random = np.random.default_rng(1)
    centres = 1.5 * random.standard_normal((10, dimensions))
    points: Array = centres[random.integers(10, size=n)] + random.standard_normal((n, dimensions))
    return points


def nearest_neighbours(n: int) -> Graph:
    """Ten neighbours a point with self-scaling weights, and groups that follow a coordinate."""
    points = blobs(n, 6)
    distance, nearest = (found[:, 1:] for found in spatial.cKDTree(points).query(points, 11))
    scale = distance.mean(axis=1)
    weights = np.exp(-distance**2 / (scale[:, None] * scale[nearest]))
    ends = np.column_stack([np.repeat(np.arange(n), 10), nearest.ravel()])
    groups = points[:, 0] + np.random.default_rng(2).standard_normal(n) > 0
    return from_edges(ends, groups, weights.ravel())


def power_law(n: int) -> Graph:
    """The largest component of a Chung-Lu graph with exponent 2.3, and four unequal groups."""
    random = np.random.default_rng(1)
    pull = random.permutation(np.arange(1, n + 1) ** (-1 / 1.3))
    whole = from_edges(random.choice(n, (5 * n, 2), p=pull / pull.sum()),
                       random.choice(4, n, p=[0.5, 0.3, 0.15, 0.05]))
    component = csgraph.connected_components(whole.W)[1]
    keep = component == np.bincount(component).argmax()
    return Graph(whole.W[keep][:, keep].sorted_indices(), whole.groups[keep])


def numbered_at_random(ends: Array, groups: Array) -> Graph:
    number = np.random.default_rng(3).permutation(len(groups))
    return from_edges(number[ends], groups[np.argsort(number)])


def patches(points: Array, share: float, seed: int) -> Array:
    """Two groups. The smaller makes four fifths of some patches, and is rare elsewhere."""
    random = np.random.default_rng(seed)
    centres = random.random((100, points.shape[1]))
    inside = random.random(100) < share
    return random.random(len(points)) < np.where(
        inside[spatial.cKDTree(centres).query(points)[1]], 0.8, 0.1)


def map_points(n: int) -> Array:
    return np.random.default_rng(1).random((n, 2))


def planar_map(n: int) -> Graph:
    """The Delaunay triangulation of random points, which come in no order."""
    points = map_points(n)
    triangles = cache.value(f"triangles-{cache.digest(points)}",
                            lambda: spatial.Delaunay(points).simplices)
    ends = np.vstack([triangles[:, [0, 1]], triangles[:, [1, 2]], triangles[:, [2, 0]]])
    return from_edges(ends, patches(points, 0.25, seed=2))


def path(n: int) -> Graph:
    """The smallest eigengaps that there are, with two groups at random."""
    return from_edges(grid_ends(1, n), np.random.default_rng(1).random(n) < 0.4)


def cube(side: int) -> Graph:
    """A three-dimensional mesh, with its smaller group in patches."""
    node = np.arange(side**3).reshape(side, side, side)
    ends = np.vstack([np.column_stack([turned[:-1].ravel(), turned[1:].ravel()])
                      for turned in (node, node.transpose(1, 2, 0), node.transpose(2, 0, 1))])
    points = np.column_stack(np.unravel_index(np.arange(side**3), node.shape)) / side
    return numbered_at_random(ends, patches(points, 0.25, seed=2))


MADE: dict[str, Callable[[], Graph]] = {
    "planted-1k": lambda: planted(1000),
    "planted-10k": lambda: planted(10000),
    "planted-50k": lambda: planted(50000, k=5, degree=20),
    "mesh": lambda: mesh(120, 80),
    "knn": lambda: nearest_neighbours(20000),
    "power-law": lambda: power_law(20000),
    "map-10k": lambda: planar_map(10**4),
    "map-100k": lambda: planar_map(10**5),
    "map-1m": lambda: planar_map(10**6),
    "path": lambda: path(10**5),
    "cube": lambda: cube(40),
}


@functools.cache
def named(name: str) -> Graph:
    return MADE[name]() if name in MADE else real(name)


def at_hand(report: Report, names: Iterable[str]) -> Iterator[tuple[str, Graph]]:
    """Each of these graphs that can be had. The rest are reported as skipped."""
    for name in names:
        try:
            yield name, named(name)
        except Missing as reason:
            report.skip(reason)
