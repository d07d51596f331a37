"""Whole processes: what one costs, and the command on a graph's files."""

import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Collection, Sequence

import numpy as np
from scipy import sparse

import cache
from graphs import Array, Graph, by_id
from setting import COMMAND, program

FALLS_SHORT = 3  # the command's exit status


@dataclass
class Cost:
    seconds: float  # of processor time
    wall: float
    megabytes: float  # the peak resident size


def children_seconds() -> float:
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]))


def measure(words: Sequence[object], folder: Path, statuses: Collection[int] = (0,)) -> Cost:
    """GNU time reads the peak memory, since a child of this process would inherit this one's."""
    timed = [program("time", "time"), "--quiet", "--format=%M", "--output=peak", *map(str, words)]
    spent, start = children_seconds(), time.perf_counter()
    process = subprocess.run(timed, cwd=folder, capture_output=True, text=True)
    wall = time.perf_counter() - start
    if process.returncode not in statuses:
        raise subprocess.SubprocessError(f"{' '.join(timed[4:])} ended with status "
                                         f"{process.returncode}. {process.stderr.strip()}")
    return Cost(children_seconds() - spent, wall, int((folder / "peak").read_text()) * 1024 / 1e6)


def csv_bytes(header: str, *columns: Array) -> bytes:
    row = ",".join("%.6g" if column.dtype == float else "%d" for column in columns)
    lines = [row % cells for cells in zip(*(column.tolist() for column in columns))]
    return "\n".join([header, *lines, ""]).encode()


def files(graph: Graph) -> list[Path]:
    """Its edge list and its groups."""
    def edges() -> bytes:
        upper = sparse.triu(graph.W)
        if graph.weighted:
            return csv_bytes("source,target,weight", upper.row, upper.col, upper.data)
        return csv_bytes("source,target", upper.row, upper.col)

    return [cache.file(f"{graph.digest}/edges.csv", edges),
            cache.file(f"{graph.digest}/groups.csv",
                       lambda: csv_bytes("id,group", np.arange(graph.n), graph.groups))]


def cluster(graph: Graph, k: int, threads: int = 1,
            launch: Sequence[object] = (COMMAND,)) -> tuple[Array, Cost]:
    """`fairsmw cluster` with its defaults, from files to labels on disk."""
    words = [*launch, "cluster", *files(graph), "-k", k, "--threads", threads, "--quiet"]
    with tempfile.TemporaryDirectory() as name:
        cost = measure([*words, "-o", "labels.csv"], Path(name), (0, FALLS_SHORT))
        return by_id(Path(name) / "labels.csv"), cost
