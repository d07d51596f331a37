"""The library, through ours.c and product.c. Every call runs on one thread."""

import ctypes
from typing import Any, Optional

import numpy as np

from graphs import Array, Graph
from setting import BUILD
from terms import Terms

METHODS = ("sym", "rw", "aff", "sc", "fairsc", "sfairsc")
ROUNDINGS = ("fair", "kmeans")
STAGES = ("build", "prepare", "solve", "kmeans", "refine")
SHORT_OF_CONVERGENCE, COMPLEX_PAIR = 1, 32
OFF = -1

LIBRARY = ctypes.CDLL(str(BUILD / "ours.so"))


class CGraph(ctypes.Structure):
    _fields_ = [("n", ctypes.c_int32),
                *((name, ctypes.c_void_p) for name in ("offsets", "neighbors", "weights", "owned"))]


class Call(ctypes.Structure):
    """bench_call, and the arrays that the call wrote."""

    _fields_ = [
        *((name, ctypes.c_int32) for name in ("k", "method", "rounding", "effort", "seed")),
        *((name, ctypes.c_int32) for name in ("floor_off", "min_size", "max_size", "attributes",
                                              "rule_count", "max_moves")),
        *((name, ctypes.c_void_p) for name in ("rules", "previous")),
        *((name, ctypes.c_int32) for name in ("status", "flags", "products", "restarts")),
        ("stage_seconds", ctypes.c_double * len(STAGES)),
        ("kernel", ctypes.c_char * 16),
        ("message", ctypes.c_char * 256),
    ]
    embedding: Array
    eigenvalues: Array
    labels: Array

    def seconds(self, stage: Optional[str] = None) -> float:
        return float(self.stage_seconds[STAGES.index(stage)] if stage else sum(self.stage_seconds))

    def checked(self) -> "Call":
        if self.status < 0:
            raise RuntimeError(self.message.decode())
        return self


def pointer(array: Optional[Array]) -> Any:
    return None if array is None else array.ctypes.data_as(ctypes.c_void_p)


def arguments(graph: Graph) -> tuple[Any, Any]:
    """The graph and its groups as C takes them, converted once and kept with the graph."""
    if graph.converted is None:
        offsets = graph.W.indptr.astype(np.uintp)
        weights = graph.W.data if graph.weighted else None
        arrays = (pointer(offsets), pointer(graph.W.indices), pointer(weights))
        graph.converted = (CGraph(graph.n, *arrays, None), offsets)
    return ctypes.byref(graph.converted[0]), pointer(graph.groups)


def embed(graph: Graph, k: int, method: str = "sym") -> Call:
    call = Call(k, METHODS.index(method))
    call.embedding, call.eigenvalues = np.empty((graph.n, k)), np.empty(k)
    LIBRARY.bench_run(*arguments(graph), pointer(call.embedding), pointer(call.eigenvalues), None,
                      ctypes.byref(call))
    return call.checked()


def cluster(graph: Graph, k: int, method: str = "sym", rounding: str = "fair", effort: int = 0,
            seed: int = 0, start: Optional[Array] = None, **options: Any) -> Call:
    """fairsmw_cluster, or fairsmw_round if given an embedding. Options are fields of Call."""
    call = Call(k, METHODS.index(method), ROUNDINGS.index(rounding), effort, seed,
                attributes=len(graph.attributes), **options)
    call.labels = np.empty(graph.n, np.int32)
    LIBRARY.bench_run(*arguments(graph), pointer(start), None, pointer(call.labels),
                      ctypes.byref(call))
    return call.checked()


def meet(graph: Graph, terms: Terms, previous: Optional[Array] = None, max_moves: int = 0) -> Call:
    return cluster(graph, terms.k, min_size=terms.min_size, max_size=terms.max_size,
                   rules=pointer(terms.rules), rule_count=len(terms.rules),
                   previous=pointer(previous), max_moves=max_moves)


def connect_points(points: Array, nearest: int) -> Array:
    """Builds the nearest-neighbour graph, and returns its rows' entries one after another."""
    graph = CGraph()
    if LIBRARY.fairsmw_graph_from_points(*points.shape, pointer(points), nearest, None,
                                         ctypes.byref(graph), None):
        raise RuntimeError("fairsmw_graph_from_points refused the points")
    entries = ctypes.cast(graph.offsets, ctypes.POINTER(ctypes.c_size_t))[graph.n]
    neighbors = np.frombuffer(ctypes.string_at(graph.neighbors, 4 * entries), np.int32)
    LIBRARY.fairsmw_graph_free(ctypes.byref(graph))
    return neighbors


class ProductSeconds(ctypes.Structure):
    _fields_ = [("bare", ctypes.c_double), ("operator", ctypes.c_double)]


def product_seconds(graph: Graph, method: str) -> ProductSeconds:
    times = ProductSeconds()
    if LIBRARY.bench_product(*arguments(graph), METHODS.index(method), ctypes.byref(times)):
        raise RuntimeError("the operator could not be set up")
    return times
