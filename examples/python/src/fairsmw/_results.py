"""What the calls return."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Report:
    """The scores of some labels, and the verdict on them.

    Attributes
    ----------
    falls_short, message
        Whether the labels miss a floor, the ceiling, a rule or convergence, and why.
    flags
        The library's flags by name, such as "short_of_rules" or "held_by_size".
    proportionality
        With r a group's share of a cluster over its share of the whole, the least min(r, 1/r).
    average_balance
        The mean over clusters of the smallest group count over the largest.
    ncut
        The sum over clusters of cut / volume.
    proportionality_floor, size_floor
        The floors as applied.
    broken_rules, moves
        How many rules are broken, and how many nodes have left their earlier cluster.
    clusters, groups, counts
        counts[c, g] members of clusters[c] are in groups[g], which is (attribute, value).
    sizes, balances, proportionalities, cuts, volumes
        One for each cluster.
    """

    falls_short: bool
    message: str
    flags: frozenset[str]
    proportionality: float
    average_balance: float
    ncut: float
    proportionality_floor: float
    size_floor: int
    broken_rules: int
    moves: int
    clusters: list[Any] = field(repr=False)
    groups: list[tuple[Any, Any]] = field(repr=False)
    counts: NDArray[np.int32] = field(repr=False)
    sizes: NDArray[np.int32]
    balances: NDArray[np.float64] = field(repr=False)
    proportionalities: NDArray[np.float64] = field(repr=False)
    cuts: NDArray[np.float64] = field(repr=False)
    volumes: NDArray[np.float64] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Embedding:
    """The paper's H, and how it was found. NumPy takes it as the array `vectors`.

    Attributes
    ----------
    vectors, eigenvalues
        A row for each node, and an eigenvalue for each column.
    residual
        The largest |Ux - lambda x|, relative to the operator's norm.
    products, restarts, solved_nodes, kernel
        The eigensolver's work, the size of the graph that it solved, and its vector unit.
    flags
        The library's flags by name, such as "short_of_convergence" or "complex_pair".
    """

    vectors: NDArray[np.float64]
    eigenvalues: NDArray[np.float64]
    residual: float
    products: int
    restarts: int
    solved_nodes: int
    kernel: str
    flags: frozenset[str]

    def __array__(self, dtype: Any = None, copy: Any = None) -> NDArray[Any]:
        return np.array(self.vectors, dtype) if copy else np.asarray(self.vectors, dtype)
