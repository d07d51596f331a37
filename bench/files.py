"""Whole runs of the command on generated files: reading, scaling, memory and threads."""

import hashlib
import json
import os
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

import numpy as np

from report import Report, figure, percent, times
from setting import BUILD, COMMAND, Missing, program
from timing import seconds

K = "5"
HEADER = ("nodes | edges | threads | whole run, s | read | embed | round | peak memory, MB"
          " | error")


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


def fairsmw(folder: Path, *arguments: str) -> tuple[float, float, Any]:
    """Wall time, peak resident megabytes and the JSON report. GNU time reads the peak, since a
    child of this process would inherit this process's own."""
    meter = [program("time", "time"), "--format=%M", "--output=peak"]
    start = time.perf_counter()
    subprocess.run([*meter, str(COMMAND), *arguments, "--report", "report.json", "--quiet"],
                   cwd=folder, check=True)
    wall = time.perf_counter() - start
    return (wall, int((folder / "peak").read_text()) * 1024 / 1e6,
            json.loads((folder / "report.json").read_text()))


def cluster(folder: Path, threads: int, *options: str) -> Run:
    wall, megabytes, report = fairsmw(folder, "cluster", "edges.csv", "groups.csv", "-k", K,
                                      "--threads", str(threads), "-o", "labels.csv", *options)
    digest = hashlib.sha256((folder / "labels.csv").read_bytes()).hexdigest()
    return Run(threads, wall, megabytes, digest, report)


def best_runs(nodes: int, threads: Sequence[int], rounds: int) -> tuple[list[Run], float]:
    """The fastest run at each thread count, and the error of the labels, which all must share."""
    with planted_files(nodes) as folder:
        runs = [cluster(folder, count) for _ in range(rounds) for count in threads]
        audit = fairsmw(folder, "audit", "edges.csv", "groups.csv", "labels.csv", "--truth",
                        "truth.csv")[2]
    if len({run.labels for run in runs}) > 1:
        raise RuntimeError(f"labels differ between runs on {nodes} nodes")
    return ([min((run for run in runs if run.threads == count), key=lambda run: run.seconds)
             for count in threads], audit["error_rate"])


def row(run: Run, error: float) -> list[object]:
    stages = (figure(run.report["seconds"][stage]) for stage in ("read", "embed", "round"))
    return [run.report["nodes"], run.report["edges"], run.threads, figure(run.seconds), *stages,
            figure(run.megabytes), percent(error, 2)]


def scaling(report: Report) -> None:
    threads = (1, 2) if (os.cpu_count() or 1) > 1 else (1,)
    sizes = [best_runs(nodes, threads, rounds)
             for nodes, rounds in ((10**4, 7), (10**5, 4), (10**6, 2))]
    report.table("scaling", HEADER, [row(run, error) for runs, error in sizes for run in runs])
    single = [runs[0] for runs, _ in sizes]
    for step, small, large in zip(("10⁵ to 10⁶", "10⁶ to 10⁷"), single, single[1:]):
        report.at_most(f"time, from {step} edges", large.seconds / small.seconds, 15)
        report.at_most(f"memory, from {step} edges", large.megabytes / small.megabytes, 11)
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
    for nodes in (10**5, 10**6):
        with planted_files(nodes) as folder:
            files = [folder / "edges.csv", folder / "groups.csv"]

            def loadtxt() -> object:
                return [np.loadtxt(file, np.int32, delimiter=",", skiprows=1) for file in files]

            def read() -> float:
                run = cluster(folder, 1, "-k", "1", "--rounding", "kmeans", "--tol", "0.1")
                return float(run.report["seconds"]["read"])

            theirs, mine = np.min([(seconds(loadtxt), read()) for _ in range(3)], axis=0)
            megabytes = sum(file.stat().st_size for file in files) / 1e6
        rates.append(megabytes / mine)
        speedups.append(theirs / mine)
        rows.append([nodes, figure(megabytes), figure(megabytes / theirs), figure(rates[-1]),
                     times(speedups[-1])])
    report.table("reading", "nodes | files, MB | loadtxt, MB/s | ours, MB/s | speed-up", rows)
    report.at_least("reading files with integer ids, worst case", min(rates), 100, " MB/s")
    report.at_least("the same against `numpy.loadtxt`", min(speedups), 1)
