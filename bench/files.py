"""Whole runs of the command on generated files: reading, scaling, memory and threads."""

import hashlib
import json
import os
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

import numpy as np

from command import measure
from graphs import by_id, read_csv
from report import Report, figure, percent, times
from scores import error_rate
from setting import BUILD, COMMAND, Missing
from timing import wall_seconds

K = "5"
STAGES = ("read", "build", "embed", "round")
HEADER = f"nodes | edges | threads | whole run, s | {' | '.join(STAGES)} | peak memory, MB | error"


@contextmanager
def planted_files(nodes: int) -> Iterator[Path]:
    """A folder of edges.csv, groups.csv and truth.csv, with ten edges a node."""
    with tempfile.TemporaryDirectory(dir=BUILD) as name:
        subprocess.run([str(COMMAND), "generate", "edges.csv", "groups.csv", "truth.csv", "--nodes",
                        str(nodes), "-k", K, "--degree", "20", "--quiet"], cwd=name, check=True)
        yield Path(name)


@dataclass
class Run:
    threads: int
    seconds: float
    megabytes: float
    labels: str  # a digest
    report: Any


def cluster(folder: Path, threads: int, options: Sequence[str] = ("-k", K)) -> Run:
    cost = measure([COMMAND, "cluster", "edges.csv", "groups.csv", "--threads", threads, "-o",
                    "labels.csv", "--report", "report.json", "--spectrum", "off", "--quiet",
                    *options], folder)
    return Run(threads, cost.wall, cost.megabytes,
               hashlib.sha256((folder / "labels.csv").read_bytes()).hexdigest(),
               json.loads((folder / "report.json").read_text()))


def best_runs(nodes: int, threads: Sequence[int], rounds: int) -> tuple[list[Run], float]:
    """The fastest run at each thread count, and the error of the labels, which all must share."""
    with planted_files(nodes) as folder:
        runs = [cluster(folder, count) for _ in range(rounds) for count in threads]
        error = error_rate(*(by_id(folder / name) for name in ("labels.csv", "truth.csv")))
    if len({run.labels for run in runs}) > 1:
        raise RuntimeError(f"labels differ between runs on {nodes} nodes")
    return ([min((run for run in runs if run.threads == count), key=lambda run: run.seconds)
             for count in threads], error)


def row(run: Run, error: float) -> list[object]:
    stages = (figure(run.report["seconds"][stage]) for stage in STAGES)
    return [run.report["nodes"], run.report["edges"], run.threads, figure(run.seconds), *stages,
            figure(run.megabytes), percent(error, 2)]


def scaling(report: Report) -> None:
    threads = (1, 2) if (os.cpu_count() or 1) > 1 else (1,)
    sizes = [best_runs(nodes, threads, rounds)
             for nodes, rounds in ((10**4, 7), (10**5, 4), (10**6, 2))]
    report.table("scaling", HEADER, [row(run, error) for runs, error in sizes for run in runs])
    single = [runs[0] for runs, _ in sizes]
    for step, small, large in zip(("10⁵ to 10⁶", "10⁶ to 10⁷"), single, single[1:]):
        report.at_most(f"time of a whole run, from {step} edges", large.seconds / small.seconds, 15)
        report.at_most(f"its memory, from {step} edges", large.megabytes / small.megabytes, 11)
    largest = sizes[-1][0]
    report.at_most("peak memory at 10⁶ nodes and 10⁷ edges",
                   max(run.megabytes for run in largest) / 1e3, 1, " GB")
    if len(largest) == 1:
        raise Missing("two threads need two cores")
    report.at_least("two threads against one, at that size",
                    largest[0].seconds / largest[1].seconds, 1.6)


def huge(report: Report) -> None:
    (run,), error = best_runs(10**7, [os.cpu_count() or 1], rounds=1)
    report.table("huge", HEADER, [row(run, error)])


def reading(report: Report) -> None:
    rows: list[Sequence[object]] = []
    rates, speedups = [], []
    for nodes, rounds in ((10**5, 9), (10**6, 3)):
        with planted_files(nodes) as folder:
            files = [folder / "edges.csv", folder / "groups.csv"]

            def loadtxt() -> object:
                return [read_csv(file) for file in files]

            def read() -> float:
                run = cluster(folder, 1, ("-k", "1", "--rounding", "kmeans", "--tol", "0.1"))
                return float(run.report["seconds"]["read"])

            theirs, mine = np.min([(wall_seconds(loadtxt), read()) for _ in range(rounds)], axis=0)
            megabytes = sum(file.stat().st_size for file in files) / 1e6
        rates.append(megabytes / mine)
        speedups.append(theirs / mine)
        rows.append([nodes, figure(megabytes), figure(megabytes / theirs), figure(rates[-1]),
                     times(speedups[-1])])
    report.table("reading", "nodes | files, MB | loadtxt, MB/s | ours, MB/s | speed-up", rows)
    report.at_least("reading files with integer ids, worst case", min(rates), 100, " MB/s")
    report.at_least("reading against `numpy.loadtxt`, worst case", min(speedups), 1)
