"""Whole runs of the command beside gpmetis, and how they grow with n, k and threads."""

import math
import os
import sys
from dataclasses import dataclass
from typing import Iterator, Optional, Sequence

import numpy as np

import command
import graphs
import metis
import release
from command import Cost
from graphs import Graph
from report import Report, figure, times
from scores import Score, allows, fair_score, score
from setting import Missing, picked
from timing import geometric_mean

MAPS = ("map-10k", "map-100k", "map-1m")
GRAPHS = (*graphs.REAL, "precincts-il", *MAPS, "path", "cube", "knn", "power-law")
KS = (5, 32, 128, 512)
HEADLINES = (("lastfm", 5), ("deezer", 5), ("deezer", 512), ("precincts-il", 32), ("map-1m", 32))
LEAST_SECONDS = 0.1  # that a run of gpmetis counts as


def cases(report: Report) -> Iterator[tuple[str, Graph, int]]:
    for name, graph in graphs.at_hand(report, (name for name in GRAPHS if picked(name))):
        yield from ((name, graph, k) for k in KS if picked(name, k) and allows(graph, k))


def measure_release(report: Report) -> None:
    """Fills the cache, from the smallest n k up."""
    for name, graph, k in sorted(cases(report), key=lambda case: case[1].n * case[2]):
        ncut, seconds = release.measure(graph, k)
        print(f"{name}, k = {k}: Ncut {figure(ncut, 5)} in {figure(seconds)} s", flush=True)


@dataclass
class Heat:
    """Both sides' best times on one graph and k, and their labels' scores."""

    seconds: float
    metis_seconds: float
    ours: Score
    theirs: Score
    release_ncut: Optional[float]

    @property
    def time_ratio(self) -> float:
        return self.seconds / max(self.metis_seconds, LEAST_SECONDS)

    @property
    def cut_ratio(self) -> float:
        return self.ours.ncut / self.theirs.ncut

    @property
    def release_ratio(self) -> float:
        return self.ours.ncut / (self.release_ncut or math.nan)

    @property
    def release_cell(self) -> str:
        if self.release_ncut is None:
            return "not run"
        return "unfinished" if math.isnan(self.release_ncut) else times(self.release_ratio)


def run_heat(graph: Graph, k: int) -> Heat:
    """The two take turns, up to three times while that has taken under two seconds."""
    rounds: list[tuple[float, float]] = []
    while len(rounds) < 3 and np.sum(rounds) < 2:
        their_labels, theirs = metis.partition(graph, k)
        labels, mine = command.cluster(graph, k)
        rounds.append((mine.seconds, theirs.seconds))
    seconds, metis_seconds = np.min(rounds, axis=0)
    return Heat(seconds, metis_seconds, fair_score(graph, k, labels), score(graph, k, their_labels),
                release.ncut(graph, k))


def race_tables(report: Report, heats: dict[tuple[str, int], Heat]) -> None:
    time_mean = times(geometric_mean(heat.time_ratio for heat in heats.values()))
    cut_mean = times(geometric_mean(heat.cut_ratio for heat in heats.values()))
    report.table("metis", "graph | k | gpmetis, s | ours, s | time ÷ gpmetis | our Ncut"
                 " | ÷ gpmetis | ÷ 1.0.0 | proportionality of gpmetis",
                 [[*case, figure(heat.metis_seconds), figure(heat.seconds), times(heat.time_ratio),
                   figure(heat.ours.ncut, 4), times(heat.cut_ratio), heat.release_cell,
                   f"{heat.theirs.proportionality:.2f}"] for case, heat in heats.items()]
                 + [["geometric mean", "", "", "", time_mean, "", cut_mean, "", ""]])
    report.table("metis-brief", "graph | k | gpmetis, s | fairsmw, s | time ÷ its | Ncut ÷ its",
                 [[*case, figure(heat.metis_seconds, 2), figure(heat.seconds, 2),
                   times(heat.time_ratio), times(heat.cut_ratio)]
                  for case, heat in heats.items() if case in HEADLINES]
                 + [[f"geometric mean of {len(heats)} cases", "", "", "", time_mean, cut_mean]])


def against_metis(report: Report) -> None:
    heats = {}
    for name, graph, k in cases(report):
        print(f"{name}, k = {k}", file=sys.stderr, flush=True)
        heats[name, k] = run_heat(graph, k)
    race_tables(report, heats)
    slower = [heat.time_ratio for heat in heats.values()]
    cuts = [heat.release_ratio for heat in heats.values() if not math.isnan(heat.release_ratio)]
    report.at_most("time of a whole run against gpmetis", geometric_mean(slower), 1.5)
    report.at_most("the same, worst case", max(slower, default=math.nan), 3)
    report.at_most(f"Ncut against release 1.0.0, on the {len(cuts)} of {len(heats)} cases with"
                   " its cut", geometric_mean(cuts), 1)
    report.at_most("the same, worst case", max(cuts, default=math.nan), 1.1)


def fastest(name: str, k: int, threads: Sequence[int], rounds: int) -> list[Cost]:
    """The best run at each thread count. All must give the same fair labels."""
    graph = graphs.named(name)
    runs = [command.cluster(graph, k, count) for _ in range(rounds) for count in threads]
    fair_score(graph, k, runs[0][0])
    if any((labels != runs[0][0]).any() for labels, _ in runs):
        raise RuntimeError(f"labels differ between runs on {name}")
    return [min((cost for _, cost in runs[first::len(threads)]), key=lambda cost: cost.wall)
            for first in range(len(threads))]


def growth(report: Report) -> None:
    threads = (1, 2) if (os.cpu_count() or 1) > 1 else (1,)
    settings = [*((name, 8) for name in MAPS), ("map-100k", 256), ("map-1m", 256)]
    costs = {(name, k): fastest(name, k, threads, 2 if name == MAPS[-1] else 4)
             for name, k in settings}
    report.table("growth", "graph | k | threads | whole run, s | peak memory, MB",
                 [[*case, count, figure(cost.wall), figure(cost.megabytes)]
                  for case, runs in costs.items() for count, cost in zip(threads, runs)])
    single = {case: runs[0] for case, runs in costs.items()}
    report.at_most("time for ten times the nodes of a map, worst case",
                   max(single[large, 8].wall / single[small, 8].wall
                       for small, large in zip(MAPS, MAPS[1:])), 13)
    report.at_most("peak memory at k = 256 against k = 8, worst case",
                   max(single[name, 256].megabytes / single[name, 8].megabytes
                       for name in MAPS[1:]), 3)
    if len(threads) == 1:
        raise Missing("two threads need two cores")
    one, two = costs[MAPS[-1], 8]
    report.at_least("two threads against one, on the largest map", one.wall / two.wall, 1.5)
