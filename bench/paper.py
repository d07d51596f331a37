"""Repeats the paper's experiments, and writes their CSV files, plots and verdicts."""

import csv
import sys
from statistics import mean
from typing import Sequence

import claims
import experiments
import plots
from claims import column, where
from experiments import Row
from graphs import REAL, at_hand
from ours import METHODS
from plots import Panel
from report import Report, figure, ms, percent
from setting import RESULTS
from timing import geometric_mean

# The average balances on LastFM at k = 2, in the paper's figure.
PUBLISHED = {"rw": 0.223, "aff": 0.199, "sc": 0.019, "sfairsc": 0.199}

# For each column that is plotted: its title, its factor, and whether its scale is logarithmic.
AXES = {
    "error": ("error, %", 100, False),
    "average_balance": ("average balance", 1, False),
    "largest_share": ("largest cluster, %", 100, False),
    "seconds": ("time, ms", 1e3, True),
    "solver_seconds": ("solver time, ms", 1e3, True),
    "restarts": ("restarts", 1, False),
    "products": ("products", 1, True),
    "relative_gap": ("gap", 1, True),
}


def panel(rows: Sequence[Row], graph: str, x: str, y: str, title: str = "") -> Panel:
    label, factor, log = AXES[y]
    lines = {method: [(row[x], row[y] * factor) for row in where(rows, graph=graph, method=method)
                      if row[y] > 0 or not log] for method in plots.STYLES}
    return Panel(f"{title or graph}: {label}", {"n": "nodes"}.get(x, x),
                 {method: points for method, points in lines.items() if points}, log)


def grid(rows: Sequence[Row], graphs: Sequence[str], x: str, *ys: str) -> list[list[Panel]]:
    return [[panel(rows, graph, x, y) for y in ys] for graph in graphs]


def plot(results: dict[str, list[Row]]) -> None:
    real, gaps, dense = results["real"], results["gaps"], results["dense"]
    spectra = [panel(where(gaps, n=n), graph, "k", "relative_gap", f"{graph}, {n:,} nodes")
               for graph, n in dict.fromkeys((row["graph"], row["n"]) for row in gaps)]
    figures = {
        "planted": ("The planted model", grid(results["planted"], ["planted"], "n", "error",
                                              "seconds", "solver_seconds")),
        "real": ("The four real graphs",
                 grid(real, REAL, "k", "average_balance", "seconds", "solver_seconds")),
        "restarts": ("The solver's work on the real graphs, and the largest cluster",
                     grid(real, REAL, "k", "restarts", "products", "largest_share")),
        "density": ("Dense and very sparse graphs, and the checkerboard",
                    grid(results["density"], ["dense", "very sparse", "checkerboard"], "n",
                         "seconds", "solver_seconds", "products")),
        "gaps": ("Relative eigengaps", [spectra[:2], spectra[2:]]),
        "dense": ("Dense Fair-SC beside the sparse methods",
                  [[*(panel(dense, graph, "k", y) for graph in experiments.SMALL),
                    panel(dense, "planted", "n", planted_y)]
                   for y, planted_y in (("average_balance", "error"), ("seconds", "seconds"))]),
    }
    for name, (title, panels) in figures.items():
        filled = [[panel for panel in row if panel.lines] for row in panels]
        if any(filled):
            plots.write(RESULTS / f"{name}.svg", title, [row for row in filled if row])


def write_csv(name: str, rows: Sequence[Row]) -> None:
    with (RESULTS / f"{name}.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def summary(rows: Sequence[Row]) -> list[str]:
    """One method on one graph, over all k."""
    return [f"{mean(column(rows, 'average_balance')):.3f}",
            percent(mean(column(rows, "largest_share"))), figure(mean(column(rows, "ncut"))),
            *(ms(geometric_mean(column(rows, name))) for name in ("seconds", "solver_seconds")),
            *(f"{mean(column(rows, name)):,.0f}" for name in ("products", "restarts"))]


def tabulate(report: Report, real: Sequence[Row]) -> None:
    report.table("methods", "graph | method | average balance | largest cluster | Ncut | ms"
                 " | solver, ms | products | restarts",
                 [[graph, method, *summary(where(real, graph=graph, method=method))]
                  for graph in REAL for method in METHODS])
    report.table("two-clusters", f"method | {' | '.join(REAL)}",
                 [[method, *(f"{row['average_balance']:.3f} ({percent(row['largest_share'], 1)})"
                             for row in where(real, k=2, method=method))] for method in METHODS])
    report.table("lastfm", "method | published | four constraints, five groups | all six groups",
                 [[method, f"{balance:.3f}", f"{experiments.lastfm_as_published(method):.3f}",
                   f"{where(real, graph='lastfm', k=2, method=method)[0]['average_balance']:.3f}"]
                  for method, balance in PUBLISHED.items()])


def reproduce(report: Report) -> None:
    """The real graphs are taken all or none, as the claims compare them."""
    names = REAL if len(list(at_hand(report, REAL))) == len(REAL) else ()
    RESULTS.mkdir(parents=True, exist_ok=True)
    results = {}
    for name, rows in [("planted", experiments.planted()), ("real", experiments.real(names)),
                       ("density", experiments.density()), ("gaps", experiments.gaps(names)),
                       ("dense", experiments.dense(names)),
                       ("complex", experiments.complex_pairs())]:
        print(f"  {name}", file=sys.stderr, flush=True)
        results[name] = list(rows)
        if results[name]:
            write_csv(name, results[name])
    plot(results)
    if names:
        tabulate(report, results["real"])
    report.table("claims", "the paper says | test | found | verdict", claims.verdicts(results))
    print(f"\nThe CSV files and the plots are in {RESULTS}.")
