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


def score(graph: Graph, k: int, labels: Array) -> Score:
    counts = np.zeros((k, graph.groups.max() + 1))
    np.add.at(counts, (labels, graph.groups), 1)
    sizes = counts.sum(axis=1)
    ratio = counts / sizes.clip(1)[:, None] / (counts.sum(axis=0) / graph.n)
    entries = graph.W.tocoo()
    source = labels[entries.row]
    volume = np.bincount(source, entries.data, k)
    cut = np.bincount(source, entries.data * (source != labels[entries.col]), k)
    return Score(average_balance=float(np.mean(counts.min(axis=1) / counts.max(axis=1).clip(1))),
                 proportionality=float(min(ratio.min(), 1 / ratio.max())),
                 ncut=float((cut[volume > 0] / volume[volume > 0]).sum()),
                 smallest_share=float(sizes.min() / graph.n),
                 largest_share=float(sizes.max() / graph.n))


def error_rate(labels: Array, truth: Array) -> float:
    """The share of nodes wrong under the best matching of labels to true clusters."""
    k = 1 + max(labels.max(), truth.max())
    shared = np.bincount(labels * k + truth, minlength=k * k).reshape(k, k)
    return float(1 - shared[linear_sum_assignment(shared, maximize=True)].sum() / len(labels))
