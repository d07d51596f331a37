"""Scores labels apart from the library, so that it does not mark its own work."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from graphs import Array, Graph


@dataclass
class Score:
    average_balance: float
    proportionality: float
    ncut: float
    smallest_share: float
    largest_share: float

    def meets_floors(self, k: int) -> bool:
        """The default ones. The slack is for rounding in a ratio that is exactly on the floor."""
        return min(self.proportionality / 0.8, self.smallest_share * 4 * k) >= 1 - 1e-12


def mirror(groups: Array, k: int, labels: Array) -> tuple[float, float]:
    """Average balance and proportionality in one attribute, among the nodes of known group."""
    known, h = groups >= 0, groups.max() + 1
    counts = np.bincount(labels[known] * h + groups[known], minlength=k * h).reshape(k, h)
    counts = counts[:, counts.any(axis=0)]
    ratio = counts / counts.sum(axis=1).clip(1)[:, None] / (counts.sum(axis=0) / known.sum())
    return (float(np.mean(counts.min(axis=1) / counts.max(axis=1).clip(1))),
            float(min(ratio.min(), 1 / ratio.max())))


def score(graph: Graph, k: int, labels: Array) -> Score:
    balance, proportionality = np.min([mirror(groups, k, labels) for groups in graph.attributes], 0)
    sizes = np.bincount(labels, minlength=k)
    entries = graph.W.tocoo()
    source = labels[entries.row]
    volume = np.bincount(source, entries.data, k)
    cut = np.bincount(source, entries.data * (source != labels[entries.col]), k)
    return Score(average_balance=float(balance), proportionality=float(proportionality),
                 ncut=float((cut[volume > 0] / volume[volume > 0]).sum()),
                 smallest_share=float(sizes.min() / graph.n),
                 largest_share=float(sizes.max() / graph.n))


def fair_score(graph: Graph, k: int, labels: Array) -> Score:
    """Labels that miss a default floor fail the run."""
    found = score(graph, k, labels)
    if not found.meets_floors(k):
        raise RuntimeError(f"{k} clusters of {graph.n} nodes miss a floor: {found}")
    return found


def allows(graph: Graph, k: int) -> bool:
    """Whether the nodes, dealt out group after group, meet the default floors."""
    dealt = np.argsort(np.argsort(graph.groups, kind="stable")) % k
    return score(graph, k, dealt).meets_floors(k)


def error_rate(labels: Array, truth: Array) -> float:
    """The share of nodes wrong under the best matching of labels to true clusters."""
    k = 1 + max(labels.max(), truth.max())
    shared = np.bincount(labels * k + truth, minlength=k * k).reshape(k, k)
    return float(1 - shared[linear_sum_assignment(shared, maximize=True)].sum() / len(labels))
