"""Fair rounding: its cuts, its cost beside gpmetis, what its start adds, and its price in Ncut."""

import csv
import re
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Sequence

import numpy as np

import graphs
import ours
from graphs import Array, Graph
from report import Report, ms, percent, times
from scores import score
from setting import data_file, program
from timing import Kept, geometric_mean, race, seconds

SEEDS = range(5)


@dataclass
class KnownCut:
    name: str
    k: int
    metis: float
    best: float


def known_cuts() -> list[KnownCut]:
    with data_file("fair-cuts.csv").open() as file:
        return [KnownCut(row["graph"], int(row["k"]), float(row["metis"]), float(row["best_known"]))
                for row in csv.DictReader(file)]


def fair_ncut(graph: Graph, call: ours.Call) -> float:
    """A cut counts only if it meets both floors."""
    found = score(graph, call.k, call.labels)
    if not found.meets_floors(call.k):
        raise RuntimeError(f"fair rounding missed a floor: {found}. {call.message.decode()}")
    return found.ncut


def recovery(report: Report) -> None:
    """From the paper's easy model to graphs so sparse that k-means errs too."""
    rows: list[Sequence[object]] = []
    excess = []
    for n, k, h, degree in [(2000, 2, 2, None), (6000, 5, 3, None), (5000, 2, 2, 30),
                            (5000, 2, 2, 15), (20000, 5, 2, 20), (12000, 4, 3, 25)]:
        graph = graphs.planted(n, k, h, degree)
        errors = [ours.error_rate(graph, k, ours.cluster(graph, k, rounding=rounding).labels)
                  for rounding in ("kmeans", "fair")]
        excess.append(100 * (errors[1] - errors[0]))
        rows.append([n, k, h, round(2 * graph.edges / n), *(percent(error, 2) for error in errors)])
    report.table("recovery", "nodes | k | groups | mean degree | error, k-means | error, fair",
                 rows)
    report.at_most("planted error of fair rounding less that of k-means, worst case", max(excess),
                   0.5, " points")


def quality(report: Report) -> None:
    recovery(report)
    rows: list[Sequence[object]] = []
    usual, thorough, over_metis = [], [], []
    for known in known_cuts():
        graph = graphs.named(known.name)
        calls = [ours.cluster(graph, known.k, effort=effort) for effort in (0, 5)]
        ncuts = [fair_ncut(graph, call) for call in calls]
        usual.append(ncuts[0] / known.best)
        thorough.append(ncuts[1] / known.best)
        over_metis.append(ncuts[0] / known.metis)
        rows.append([known.name, known.k, f"{ncuts[0]:.4f}", times(usual[-1]),
                     times(over_metis[-1]), f"{ncuts[1]:.4f}", times(thorough[-1]),
                     ms(calls[1].seconds())])
    report.table("quality", "graph | k | Ncut | ÷ best known | ÷ METIS | Ncut at effort 5"
                 " | ÷ best known | ms at effort 5", rows)
    report.at_most("Ncut against the best known", geometric_mean(usual), 1.15)
    report.at_most("Ncut against the best of 20 gpmetis runs, worst case", max(over_metis), 1.02)
    report.at_most("Ncut at effort 5 against the best known", geometric_mean(thorough), 1)


def write_metis(graph: Graph, path: Path) -> None:
    """With one vertex weight a group, so that gpmetis spreads each group evenly."""
    h = graph.groups.max() + 1
    lines = [f"{graph.n} {graph.edges} 010 {h}"]
    for weights, row in zip(np.eye(h, dtype=int)[graph.groups],
                            np.split(graph.W.indices + 1, graph.W.indptr[1:-1])):
        lines.append(" ".join(map(str, [*weights, *row])))
    path.write_text("\n".join(lines) + "\n")


def gpmetis(path: Path, k: int) -> tuple[float, float]:
    """Processor time of the whole process, and of the partitioning as gpmetis reports it."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = subprocess.check_output([program("gpmetis", "metis"), str(path), str(k)], text=True)
    whole = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return whole, float(re.findall(r"Partitioning:\s*([\d.]+)", output)[0])


def against_metis(report: Report) -> None:
    rows: list[Sequence[object]] = []
    over_whole, over_partitioning = [], []
    for name in ("lastfm", "deezer"):
        graph = graphs.named(name)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / name
            write_metis(graph, path)
            for k in (2, 5, 10):
                cluster = Kept(partial(ours.cluster, graph, k))
                whole, partitioning, mine = np.min(
                    [(*gpmetis(path, k), seconds(cluster)) for _ in range(7)], axis=0)
                theirs = score(graph, k, np.loadtxt(f"{path}.part.{k}", np.int32))
                over_whole.append(mine / whole)
                over_partitioning.append(mine / partitioning)
                rows.append([name, k, ms(whole), round(1e3 * partitioning), f"{theirs.ncut:.4f}",
                             f"{theirs.proportionality:.2f}", ms(mine), times(mine / whole),
                             times(fair_ncut(graph, cluster.result) / theirs.ncut)])
    report.table("metis", "graph | k | gpmetis, ms | of which partitioning | its Ncut"
                 " | its proportionality | ours, ms | our time ÷ its | our Ncut ÷ its", rows)
    report.at_most("time of embedding and fair rounding against one gpmetis run",
                   geometric_mean(over_whole), 5)
    report.at_most("the same, against its partitioning alone, without its files",
                   geometric_mean(over_partitioning), 5)


def rounded_from(graph: Graph, k: int, starts: Sequence[Array]) -> tuple[float, float]:
    """Ncut and rounding time, as geometric means over the starts, each with its own seed."""
    calls = [ours.cluster(graph, k, seed=seed, start=H) for seed, H in enumerate(starts)]
    return (geometric_mean(fair_ncut(graph, call) for call in calls),
            geometric_mean(call.seconds() for call in calls))


def start(report: Report) -> None:
    labels = []
    columns: list[Sequence[float]] = []
    for known in known_cuts():
        graph, k = graphs.named(known.name), known.k
        embed = Kept(partial(ours.embed, graph, k))
        embedding_time, = race(embed, least=2, budget=0)
        ncut, time = rounded_from(graph, k, [embed.result.embedding] * len(SEEDS))
        random_ncut, random_time = rounded_from(
            graph, k, [np.random.default_rng(seed).standard_normal((graph.n, k)) for seed in SEEDS])
        labels.append((known.name, str(k)))
        columns.append((ncut / known.best, random_ncut / known.best, random_ncut / ncut,
                        embedding_time + time, random_time))
    labels.append(("geometric mean", ""))
    columns.append([geometric_mean(values) for values in zip(*columns)])
    report.table("start", "graph | k | from Fair-SMW ÷ best known | from random ÷ best known"
                 " | random ÷ Fair-SMW | from Fair-SMW, ms | from random, ms",
                 [[*label, *map(times, row[:3]), *map(ms, row[3:])]
                  for label, row in zip(labels, columns)])


def price(report: Report) -> None:
    k = 5
    rows = []
    for name in graphs.REAL:
        graph = graphs.named(name)
        for title, method, rounding in [("plain", "sc", "kmeans"), ("the paper's", "sym", "kmeans"),
                                        ("the default", "sym", "fair")]:
            found = score(graph, k, ours.cluster(graph, k, method, rounding).labels)
            rows.append([name, title, f"{found.proportionality:.2f}", percent(found.largest_share),
                         f"{found.ncut:.3f}"])
    report.table("price", "graph | clustering | proportionality | largest cluster | Ncut", rows)
