"""Fair rounding: its cuts with and without the floors, what its start adds, and its price."""

import math
from statistics import median
from typing import Any, Sequence

import numpy as np

import graphs
import metis
import ours
from graphs import Array, Graph
from report import Report, figure, ms, percent, times
from scores import error_rate, fair_score, score
from setting import expected, picked
from timing import geometric_mean

SEEDS = range(5)
FLOORS_OFF: dict[str, dict[str, Any]] = {
    "size": {"min_size": ours.OFF},
    "proportionality": {"floor_off": 1},
    "both": {"min_size": ours.OFF, "floor_off": 1},
}


def fair_ncut(graph: Graph, call: ours.Call) -> float:
    return fair_score(graph, call.k, call.labels).ncut


def known_cuts(file: str, column: str) -> list[tuple[str, int, float]]:
    """Each graph, k and Ncut."""
    return [(row["graph"], int(row["k"]), float(row[column])) for row in expected(file)
            if picked(row["graph"], int(row["k"]))]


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
    usual, thorough, over_metis = [], [], []
    for name, k, best in known_cuts("fair-cuts.csv", "best_known"):
        graph = graphs.named(name)
        calls = [ours.cluster(graph, k, effort=effort) for effort in (0, 5)]
        ncuts = [fair_ncut(graph, call) for call in calls]
        over_metis.append(ncuts[0] / metis.best_fair_ncut(graph, k))
        usual.append(ncuts[0] / best)
        thorough.append(ncuts[1] / best)
        rows.append([name, k, f"{ncuts[0]:.4f}", times(over_metis[-1]), times(usual[-1]),
                     ms(calls[0].seconds()), times(thorough[-1]), ms(calls[1].seconds())])
    report.table("quality", "graph | k | Ncut | ÷ best of gpmetis | ÷ best known | ms"
                 " | at effort 5, ÷ best known | ms", rows)
    report.at_most("Ncut against the best of 20 gpmetis runs, worst case on the real graphs",
                   float(np.max(over_metis)), 1.02)
    report.at_most("Ncut against the best known", geometric_mean(usual), 1.15)
    report.at_most("Ncut at effort 5 against the best known", geometric_mean(thorough), 1)


def median_ncut(graph: Graph, k: int, options: dict[str, Any]) -> float:
    return median(score(graph, k, ours.cluster(graph, k, seed=seed, **options).labels).ncut
                  for seed in SEEDS)


def floors_off(report: Report) -> None:
    """Each step to fewer floors is compared: from both to one, and from one to none."""
    rows: list[Sequence[object]] = []
    over_xcut, steps = [], []
    for name, k, xcut in known_cuts("xcut-cuts.csv", "xcut"):
        graph = graphs.named(name)
        on = median_ncut(graph, k, {})
        *one_off, off = (median_ncut(graph, k, options) for options in FLOORS_OFF.values())
        over_xcut.append(off / xcut)
        steps.append(max(max(one_off) / on, off / min(one_off)))
        rows.append([name, k, *(figure(ncut, 4) for ncut in (on, *one_off, off)),
                     times(over_xcut[-1])])
    report.table("floors", f"graph | k | Ncut | {' off | '.join(FLOORS_OFF)} off | ÷ XCut", rows)
    report.at_most("Ncut with both floors off against XCut", geometric_mean(over_xcut), 0.97)
    report.at_most("the same, worst case", max(over_xcut, default=math.nan), 1.1)
    report.at_most("median Ncut with a floor off against on, worst case",
                   max(steps, default=math.nan), 1)


def start(report: Report) -> None:
    """The default call, beside fairsmw_round on noise."""
    rows: list[Sequence[object]] = []
    names = (*graphs.REAL, "precincts-il", "map-100k", "path", "cube", "knn", "power-law",
             "planted-50k")
    for name, graph in graphs.at_hand(report, filter(picked, names)):
        ratios = [geometric_mean(
            fair_ncut(graph, ours.cluster(graph, k, seed=seed, start=noise(graph, k, seed)))
            / fair_ncut(graph, ours.cluster(graph, k, seed=seed)) for seed in SEEDS[:3])
            for k in (2, 5, 10)]
        rows.append([name, *map(times, ratios)])
    report.table("start", "graph | k = 2 | k = 5 | k = 10", rows)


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
