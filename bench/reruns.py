"""Starting from earlier labels: after edges change, and to make unfair labels fair."""

import math
from functools import partial
from typing import Optional, Sequence

import numpy as np
from scipy import sparse

import cache
import graphs
import integer
import ours
from graphs import Array, Graph
from report import Report, ms, percent, times
from scores import fair_score, score
from setting import expected
from terms import Terms, default_terms
from timing import Kept, race

MILP_SECONDS = 20


def rewired(graph: Graph, share: float) -> Graph:
    """That share of the edges go. As many come: half join random nodes, half close a triangle."""
    random = np.random.default_rng(1)
    ends = random.permutation(np.column_stack(sparse.triu(graph.W).nonzero()))
    gone = round(share * len(ends))
    closing = [(i, random.choice(graph.W[j].indices)) for i, j in ends[len(ends) - gone // 2:]]
    anywhere = random.integers(graph.n, size=(gone - len(closing), 2))
    return graphs.from_edges(np.vstack([ends[gone:], closing, anywhere]), graph.groups)


def after_change(report: Report) -> None:
    rows: list[Sequence[object]] = []
    figures = []
    for name, before in graphs.at_hand(report, ("lastfm", "deezer", "precincts-il")):
        graph = rewired(before, 0.01)
        for k in (2, 5, 32):
            old = ours.cluster(before, k).labels
            again = Kept(partial(ours.meet, graph, default_terms(graph, k), old))
            fresh = Kept(partial(ours.cluster, graph, k))
            seconds, fresh_seconds = race(again, fresh, least=2, budget=0.3)
            ncut = fair_score(graph, k, again.result.labels).ncut
            moved, cut = (again.result.labels != old).mean(), ncut / score(graph, k, old).ncut
            figures.append((100 * moved, cut, seconds / fresh_seconds))
            rows.append([name, k, percent(moved, 2), times(cut),
                         times(ncut / score(graph, k, fresh.result.labels).ncut), ms(seconds),
                         times(seconds / fresh_seconds)])
    report.table("reruns", "graph | k | moved | Ncut ÷ old labels' | ÷ a fresh run's | ms"
                 " | time ÷ a fresh run's", rows)
    worst = np.max(figures, axis=0) if figures else [math.nan] * 3
    report.at_most("nodes moved after 1% of the edges change, worst case", worst[0], 2, "%")
    report.at_most("Ncut then against the old labels', worst case", worst[1], 1)
    report.at_most("time then against a fresh run, worst case", worst[2], 0.333)


def plain_labels(graph: Graph, k: int) -> Array:
    """Cached, so that the fewest moves from them can be."""
    return cache.value(f"{graph.digest}/plain-{k}", lambda: ours.cluster(
        Graph(graph.W, np.zeros(graph.n, np.int32)), k, "sc", "kmeans").labels)


def moves(graph: Graph, terms: Terms, old: Array, labels: Optional[Array]) -> float:
    """Infinite unless the labels meet the terms."""
    return math.inf if labels is None or terms.unmet(graph, labels) else int((labels != old).sum())


def repair(report: Report) -> None:
    problems = [(name, default_terms(graphs.named(name), k))
                for name in (*graphs.REAL, "precincts-il") for k in (2, 5, 10)]
    problems += [(row["graph"], Terms(int(row["k"]), int(row["min_size"]), int(row["max_size"])))
                 for row in expected("attribute-cuts.csv")]
    rows: list[Sequence[object]] = []
    ratios = []
    for name, terms in problems:
        graph = graphs.named(name)
        old = plain_labels(graph, terms.k)
        best = cache.value(f"{graph.digest}/fewest-{cache.digest(old, terms)}",
                           partial(integer.solve, graph.groups, terms, MILP_SECONDS, old))
        call = ours.meet(graph, terms, old, max_moves=ours.OFF)
        fewest, made = (moves(graph, terms, old, labels) for labels in (best, call.labels))
        if fewest == math.inf:
            raise RuntimeError(f"milp found no labels for {name} at k = {terms.k}")
        ratios.append(made / fewest if fewest else math.inf if made else 1)
        rows.append([name, terms.k, fewest, "falls short" if made == math.inf else made,
                     times(ratios[-1]), ms(call.seconds())])
    report.table("repair", "graph | k | moves by milp | ours | ours ÷ milp | ms", rows)
    report.at_most("moves that make plain labels fair against `milp`, worst case", max(ratios), 1.1)


def measure(report: Report) -> None:
    after_change(report)
    repair(report)
