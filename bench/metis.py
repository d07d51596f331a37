"""The peer of fair rounding: gpmetis, with one vertex weight a group so that it spreads each."""

import math
import re
import resource
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Iterator

import numpy as np

from graphs import Array, Graph
from scores import score
from setting import program


@dataclass
class Partition:
    labels: Array
    seconds: float  # processor time of the whole process
    partitioning: float  # the part of it that gpmetis reports as such


@contextmanager
def written(graph: Graph) -> Iterator[Path]:
    """The graph as a METIS file. Edge weights must be whole, so they are scaled to 10,000."""
    W, h = graph.W, graph.groups.max() + 1
    weighted = bool((W.data != 1).any())
    entries = W.indices + 1
    if weighted:
        entries = np.column_stack([entries, np.ceil(W.data * 1e4 / W.data.max()).astype(int)])
    lines = [f"{graph.n} {graph.edges} 01{weighted:d} {h}"]
    for weights, row in zip(np.eye(h, dtype=int)[graph.groups], np.split(entries, W.indptr[1:-1])):
        lines.append(" ".join(map(str, [*weights, *row.ravel()])))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph"
        path.write_text("\n".join(lines) + "\n")
        yield path


def partition(path: Path, k: int, *options: str) -> Partition:
    command = [program("gpmetis", "metis"), *options, str(path), str(k)]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = subprocess.check_output(command, text=True)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return Partition(np.loadtxt(f"{path}.part.{k}", np.int32), seconds,
                     float(re.findall(r"Partitioning:\s*([\d.]+)", output)[0]))


def best_fair_ncut(graph: Graph, path: Path, k: int) -> float:
    """The lowest of 20 runs among those that meet the floors, or NaN if none does."""
    settings = product(("-ptype=kway", "-ptype=rb"),
                       (f"-ufactor={slack}" for slack in (1, 30, 60, 100, 200)),
                       ("-seed=1", "-seed=2"))
    scores = [score(graph, k, partition(path, k, *options).labels) for options in settings]
    return min((found.ncut for found in scores if found.meets_floors(k)), default=math.nan)
