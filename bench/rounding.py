"""Fair rounding: its cuts, its cost beside gpmetis, what its start adds, and its price in Ncut."""

import csv
import math
from dataclasses import dataclass
from functools import partial
from typing import Sequence

import numpy as np

import graphs
import metis
import ours
from graphs import Array, Graph
from report import Report, ms, percent, times
from scores import error_rate, score
from setting import data_file
from timing import Kept, geometric_mean, race, seconds

KS = (2, 5, 10)
SEEDS = range(5)


@dataclass
class KnownCut:
    name: str
    k: int
    best: float


def known_cuts() -> list[KnownCut]:
    with data_file("fair-cuts.csv").open() as file:
        return [KnownCut(row["graph"], int(row["k"]), float(row["best_known"]))
                for row in csv.DictReader(file)]


def fair_ncut(graph: Graph, call: ours.Call) -> float:
    """A cut counts only if it meets both floors."""
    found = score(graph, call.k, call.labels)
    if not found.meets_floors(call.k):
        raise RuntimeError(f"fair rounding missed a floor: {found}. {call.message.decode()}")
    return found.ncut


def noise(graph: Graph, k: int, seed: int) -> Array:
    """An embedding that says nothing of the graph."""
    return np.random.default_rng(seed).standard_normal((graph.n, k))


def recovery(report: Report) -> None:
    """From the paper's easy model to graphs so sparse that k-means errs too."""
    rows: list[Sequence[object]] = []
    excess = []
    for n, k, h, degree in [(2000, 2, 2, None), (6000, 5, 3, None), (5000, 2, 2, 30),
                            (5000, 2, 2, 15), (20000, 5, 2, 20), (12000, 4, 3, 25)]:
        graph = graphs.planted(n, k, h, degree)
        calls = [ours.cluster(graph, k, rounding="kmeans"), ours.cluster(graph, k),
                 ours.cluster(graph, k, start=noise(graph, k, seed=0))]
        errors = [error_rate(call.labels, graph.truth) for call in calls]
        excess.append(100 * (errors[1] - errors[0]))
        rows.append([n, k, h, round(2 * graph.edges / n), *(percent(error, 2) for error in errors)])
    report.table("recovery", "nodes | k | groups | mean degree | k-means | fair"
                 " | fair, from a random start", rows)
    report.at_most("planted error of fair rounding less that of k-means, worst case", max(excess),
                   0.5, " points")


def quality(report: Report) -> None:
    recovery(report)
    rows: list[Sequence[object]] = []
    usual, thorough = [], []
    for known in known_cuts():
        graph = graphs.named(known.name)
        calls = [ours.cluster(graph, known.k, effort=effort) for effort in (0, 5)]
        ncuts = [fair_ncut(graph, call) for call in calls]
        usual.append(ncuts[0] / known.best)
        thorough.append(ncuts[1] / known.best)
        rows.append([known.name, known.k, f"{ncuts[0]:.4f}", times(usual[-1]), f"{ncuts[1]:.4f}",
                     times(thorough[-1]), ms(calls[1].seconds())])
    report.table("quality", "graph | k | Ncut | ÷ best known | Ncut at effort 5"
                 " | ÷ best known | ms at effort 5", rows)
    report.at_most("Ncut against the best known", geometric_mean(usual), 1.15)
    report.at_most("Ncut at effort 5 against the best known", geometric_mean(thorough), 1)


def cost(report: Report) -> None:
    rows: list[Sequence[object]] = []
    over_whole, over_partitioning = [], []
    for name in ("lastfm", "deezer"):
        graph = graphs.named(name)
        with metis.written(graph) as path:
            for k in KS:
                cluster = Kept(partial(ours.cluster, graph, k))
                runs = [(metis.partition(path, k), seconds(cluster)) for _ in range(7)]
                whole, partitioning, mine = np.min(
                    [(run.seconds, run.partitioning, time) for run, time in runs], axis=0)
                theirs = score(graph, k, runs[0][0].labels)
                over_whole.append(mine / whole)
                over_partitioning.append(mine / partitioning)
                rows.append([name, k, ms(whole), round(1e3 * partitioning),
                             f"{theirs.proportionality:.2f}", ms(mine), times(over_whole[-1]),
                             times(over_partitioning[-1]),
                             times(fair_ncut(graph, cluster.result) / theirs.ncut)])
    rows.append(["geometric mean", *[""] * 5, times(geometric_mean(over_whole)),
                 times(geometric_mean(over_partitioning)), ""])
    report.table("cost", "graph | k | gpmetis, ms | of which partitioning | its proportionality"
                 " | ours, ms | ÷ its run | ÷ its partitioning | our Ncut ÷ its", rows)
    report.at_most("time of embedding and fair rounding against one gpmetis run",
                   geometric_mean(over_whole), 5)


def against_metis(report: Report) -> None:
    ratios = {}
    for name, graph in graphs.at_hand(report, (*graphs.REAL, "mesh", "knn", "power-law")):
        with metis.written(graph) as path:
            ratios[name] = [fair_ncut(graph, ours.cluster(graph, k))
                            / metis.best_fair_ncut(graph, path, k) for k in KS]
    report.table("metis", "graph | " + " | ".join(f"k = {k}" for k in KS),
                 [[name, *map(times, row)] for name, row in ratios.items()])
    real = [ratio for name in graphs.REAL for ratio in ratios.get(name, [math.nan])]
    report.at_most("Ncut against the best of 20 gpmetis runs, worst case on the real graphs",
                   float(np.max(real)), 1.02)
    cost(report)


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
        random_ncut, random_time = rounded_from(graph, k, [noise(graph, k, seed) for seed in SEEDS])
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
    header = "clustering | proportionality | largest cluster | Ncut"
    report.table("price", f"graph | {header}", rows)
    report.table("price-lastfm", header, [row[1:] for row in rows if row[0] == "lastfm"])
