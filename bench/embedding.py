"""The embedding against Spectra, and the paper's whole algorithm against SciPy and scikit-learn."""

import math
import os
import sys
from functools import partial
from itertools import product
from typing import Iterable, Iterator, Sequence

import numpy as np

import eigensolvers
import graphs
import ours
from eigensolvers import Entry, Pairs, Solver
from graphs import Array, Graph
from report import Report, ms, times
from setting import optional
from timing import geometric_mean, race

KS = [2, 5, 15]
REAL_CASES = list(product(("german", "lastfm", "deezer"), KS))
OTHER_CASES = [("planted-1k", 2), ("planted-10k", 2), ("planted-50k", 5), ("mesh", 5), ("knn", 5),
               ("power-law", 5), ("map-100k", 5)]

Case = tuple[str, int, str]  # graph, k, method


def matching(word: str, usual: Sequence[Case], methods: Sequence[str]) -> list[Case]:
    """A word such as deezer, deezer:5 or lastfm:aff. It may name any k, and any graph at hand."""
    fields = set(word.split(":"))
    listed = [case for case in usual if fields <= set(map(str, case))]
    names = [field for field in fields if not field.isdigit() and field not in ours.METHODS]
    ks = [int(field) for field in fields if field.isdigit()] or KS
    others = [case for case in product(names, ks, methods) if fields <= set(map(str, case))]
    if not listed and not others:
        sys.exit(f"ONLY takes GRAPH[:K][:METHOD], with METHOD among {', '.join(methods)}: {word}")
    return listed or others


def chosen(report: Report, problems: Iterable[tuple[str, int]],
           methods: Sequence[str]) -> Iterator[tuple[Case, Graph]]:
    """The cases that ONLY names, or else the usual ones."""
    usual = [(name, k, method) for name, k in problems for method in methods]
    named = [case for word in os.environ.get("ONLY", "").split()
             for case in matching(word, usual, methods)]
    for case in dict.fromkeys(named or usual):
        for _, graph in graphs.at_hand(report, case[:1]):
            yield case, graph


def refereed(case: Case, graph: Graph, peer: Solver) -> tuple[Pairs, list[Entry]]:
    """Our eigenpairs, held to the same true residual as the peer's, and the peer's valid runs."""
    _, k, method = case
    call = ours.embed(graph, k, method)
    pairs = Pairs(call.eigenvalues, call.embedding, call.products)
    residual = eigensolvers.true_residual(graph, method, pairs)
    if call.status or not residual <= eigensolvers.TOLERANCE:
        raise RuntimeError(f"{case}: our true residual is {residual:.3g}. {call.message.decode()}")
    return pairs, eigensolvers.qualify(peer, graph, method, pairs)


def real_mean(speedups: dict[Case, float], method: str) -> float:
    """NaN unless all nine cases ran and counted."""
    return geometric_mean(speedups.get((*case, method), math.nan) for case in REAL_CASES)


def against_spectra(report: Report) -> None:
    eigensolvers.spectra_library()
    rows: list[Sequence[object]] = []
    speedups: dict[Case, float] = {}
    for case, graph in chosen(report, REAL_CASES + OTHER_CASES, ("sym", "aff")):
        pairs, entries = refereed(case, graph, eigensolvers.spectra)
        if not entries:
            rows.append([*case, "no valid run", *[""] * 7])
            continue
        mine, *theirs = race(partial(ours.embed, graph, *case[1:]), *(e.run for e in entries))
        best = entries[int(np.argmin(theirs))]
        limit = pairs.products * ours.product_seconds(graph, case[2]).bare
        speedups[case] = min(theirs) / mine
        rows.append([*case, ms(min(theirs)), best.basis, best.pairs.products, ms(mine),
                     pairs.products, times(speedups[case]), ms(limit), times(mine / limit)])
    report.table("spectra", "graph | k | method | Spectra, ms | basis | products | ours, ms"
                 " | products | speed-up | limit, ms | ours ÷ limit", rows)
    for method, bound in (("sym", 4), ("aff", 3)):
        report.at_least(f"embedding, `{method}`, against Spectra", real_mean(speedups, method),
                        bound)
    report.at_least("embedding against Spectra, worst case",
                    min(speedups.values(), default=math.nan), 1.5)


def inertia(points: Array, labels: Array) -> float:
    """What k-means lowers: the sum of squared distances to each cluster's mean."""
    return float(sum(points[labels == c].var(axis=0).sum() * (labels == c).sum()
                     for c in np.unique(labels)))


def against_scipy(report: Report) -> None:
    KMeans = optional("sklearn.cluster", "python3-sklearn").KMeans
    eigensolvers.openblas_kernels()
    methods = ("sym", "rw", "aff")
    rows: list[Sequence[object]] = []
    speedups: dict[Case, float] = {}
    for case, graph in chosen(report, REAL_CASES, methods):
        pairs, entries = refereed(case, graph, eigensolvers.arpack)
        if not entries:
            rows.append([*case, "no valid run", *[""] * 5])
            continue
        H = np.ascontiguousarray(entries[0].pairs.vectors.real)
        kmeans = KMeans(case[1], n_init=10, max_iter=500, random_state=0)
        cluster = partial(ours.cluster, graph, *case[1:], rounding="kmeans")
        mine, rounding, *solving = race(cluster, partial(kmeans.fit, H),
                                        *(e.run for e in entries), least=2)
        speedups[case] = (min(solving) + rounding) / mine
        call = cluster()
        rows.append([*case, ms(min(solving)), ms(rounding), ms(mine), ms(call.seconds("kmeans")),
                     times(speedups[case]),
                     f"{inertia(H, call.labels) / inertia(H, kmeans.labels_):.3f}"])
    report.table("scipy", "graph | k | method | ARPACK, ms | KMeans, ms | ours, ms"
                 " | of which k-means | speed-up | our inertia ÷ theirs", rows)
    for method in methods:
        report.at_least(f"embedding and k-means, `{method}`, against SciPy with scikit-learn",
                        real_mean(speedups, method), 6)
