"""Several attributes, bounds on size and rules: the cuts, the cost, and how often all is met."""

import math
import os
from functools import partial
from typing import Sequence

import numpy as np

import cases
import graphs
import ours
from graphs import Graph
from report import Report, figure, ms, times
from scores import fair_score, score
from setting import expected
from terms import Terms
from timing import Kept, geometric_mean, race

CASES = 512


def known_cuts(report: Report) -> None:
    rows: list[Sequence[object]] = []
    ratios, school_seconds, unsolved = [], [], 0
    for row in expected("attribute-cuts.csv"):
        graph = graphs.named(row["graph"])
        terms = Terms(int(row["k"]), int(row["min_size"]), int(row["max_size"]))
        call = ours.meet(graph, terms)
        unmet, ncut = terms.unmet(graph, call.labels), score(graph, terms.k, call.labels).ncut
        unsolved += bool(unmet)
        ratios.append(ncut / float(row["best_known"]))
        if row["graph"].startswith("schools"):
            school_seconds.append(call.seconds())
        rows.append([row["graph"], terms.k, f"{terms.min_size} to {terms.max_size}",
                     ", ".join(unmet) or "nothing", f"{ncut:.4f}", times(ratios[-1]),
                     ms(call.seconds())])
    report.table("attributes", "graph | k | sizes | unmet | Ncut | ÷ best known | ms", rows)
    report.at_most("known cases with three attributes that are not solved", unsolved, 0, "")
    report.at_most("their Ncut against the best known", geometric_mean(ratios), 1.02)
    report.at_most("time of a school, worst case", max(school_seconds, default=math.nan), 1, " s")


def cost(report: Report) -> None:
    """The added attributes lie in patches of the map, and at random in the planted graph."""
    n, k = 10**6, 5
    random = np.random.default_rng(4)
    rows: list[Sequence[object]] = []
    ratios = []
    for name, one, more in [
            ("map-1m", graphs.named("map-1m"),
             [graphs.patches(graphs.map_points(n), 0.25, seed) for seed in (5, 6)]),
            ("planted", graphs.planted(n, k, degree=20),
             [random.choice(3, n, p=[0.6, 0.3, 0.1]), random.random(n) < 0.2])]:
        both = [one, Graph(one.W, np.column_stack([one.groups, *more]).astype(np.int32))]
        runs = [Kept(partial(ours.cluster, graph, k)) for graph in both]
        seconds = race(*runs, least=1, budget=5)
        for graph, run in zip(both, runs):
            fair_score(graph, k, run.result.labels)
        ratios.append(seconds[1] / seconds[0])
        rows.append([name, *map(figure, seconds), times(ratios[-1])])
    report.table("attribute-cost", "graph | one attribute, s | three, s | three ÷ one", rows)
    report.at_most("time of three attributes against one on 10⁶ nodes, worst case", max(ratios), 2)


def solve_case(number: int) -> tuple[bool, float]:
    """A failure is printed, and the call's status must agree with the labels."""
    case = cases.case(number)
    call = ours.meet(case.graph, case.terms)
    unmet = case.terms.unmet(case.graph, call.labels)
    if bool(unmet) != bool(call.status):
        raise RuntimeError(f"case {number} has status {call.status}, and misses {unmet}")
    if unmet:
        print(f"case {number}: {case.graph.n} nodes, k = {case.terms.k}, "
              f"{len(case.graph.attributes)} attributes, {len(case.terms.rules)} rules: "
              f"misses {', '.join(unmet)}", flush=True)
    return not unmet, call.seconds()


def random_cases(report: Report) -> None:
    numbers = [int(word) for word in os.environ.get("ONLY", "").split()] or range(CASES)
    results = np.array([solve_case(number) for number in numbers])
    size = np.array([case.graph.n / case.terms.k for case in map(cases.case, numbers)])
    bands = {"under 12": size < 12, "12 to 24": (size >= 12) & (size < 24), "more": size >= 24}
    report.table("rules", "nodes a cluster | cases | solved | median, ms | slowest, ms",
                 [[title, int(band.sum()), int(results[band, 0].sum()),
                   ms(float(np.median(results[band, 1]))), ms(results[band, 1].max())]
                  for title, band in bands.items() if band.any()])
    report.at_most("feasible random cases that are not solved", (results[:, 0] == 0).sum(), 0, "")
