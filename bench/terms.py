"""What labels may be asked to meet beside the default floor of 0.8, and whether they do."""

from dataclasses import dataclass, field

import numpy as np

from graphs import Array, Graph
from scores import score

TOGETHER, APART, FIX = range(3)


@dataclass
class Terms:
    k: int
    min_size: int
    max_size: int
    rules: Array = field(default_factory=lambda: np.empty((0, 3), np.int32))  # kind, node, other

    def of_kind(self, kind: int) -> Array:
        """Two rows: the nodes, and the others."""
        pairs: Array = self.rules[self.rules[:, 0] == kind, 1:].T
        return pairs

    def unmet(self, graph: Graph, labels: Array) -> list[str]:
        sizes = np.bincount(labels, minlength=self.k)
        together, apart, fixed = map(self.of_kind, (TOGETHER, APART, FIX))
        met = {"sizes": self.min_size <= sizes.min() and sizes.max() <= self.max_size,
               "together": (labels[together[0]] == labels[together[1]]).all(),
               "apart": (labels[apart[0]] != labels[apart[1]]).all(),
               "fix": (labels[fixed[0]] == fixed[1]).all(),
               "proportionality": score(graph, self.k, labels).proportionality >= 0.8 - 1e-12}
        return [name for name, holds in met.items() if not holds]


def default_terms(graph: Graph, k: int) -> Terms:
    return Terms(k, -(-graph.n // (4 * k)), graph.n)
