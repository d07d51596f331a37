"""The terms as an integer program, for SciPy's milp.

Nodes that nothing tells apart are one kind, and y[u, c] of kind u go to cluster c."""

from typing import Any, Optional

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from graphs import Array
from terms import APART, FIX, TOGETHER, Terms

Row = tuple[Any, Any, Any]  # coefficients, and the least and the most that their sum may be


def kinds(groups: Array, terms: Terms) -> Array:
    """Each node's kind. A node under a rule is a kind of its own."""
    own = np.full(len(groups), -1)
    ruled = np.concatenate([terms.rules[:, 1], terms.rules[terms.rules[:, 0] != FIX, 2]])
    own[ruled] = ruled
    return np.unique(np.column_stack([groups, own]), axis=0, return_inverse=True)[1].ravel()


def cluster_rows(groups: Array, kind: Array, terms: Terms) -> list[Row]:
    """What each cluster must meet, over the kinds. With N_g of N known nodes in group g, and x of
    the cluster's m, 0.8 <= (x / m) / (N_g / N) <= 1 / 0.8 has whole coefficients."""
    first = np.unique(kind, return_index=True)[1]
    rows: list[Row] = [(np.ones(len(first)), terms.min_size, terms.max_size)]
    for attribute in groups.reshape(len(groups), -1).T:
        m, N = attribute[first] >= 0, (attribute >= 0).sum()
        for g, N_g in zip(*np.unique(attribute[attribute >= 0], return_counts=True)):
            x = attribute[first] == g
            rows += [(5 * N * x - 4 * N_g * m, 0, np.inf), (5 * N_g * m - 4 * N * x, 0, np.inf),
                     (1 * x, 1, np.inf)]
    unit = np.eye(len(first))
    rows += [(unit[i] - unit[j], 0, 0) for i, j in kind[terms.of_kind(TOGETHER)].T]
    rows += [(unit[i] + unit[j], 0, 1) for i, j in kind[terms.of_kind(APART)].T]
    return rows


def solve(groups: Array, terms: Terms, seconds: float,
          previous: Optional[Array] = None) -> Optional[Array]:
    """Labels that meet the terms, if any are found in time; given earlier labels, with as few moves
    from them as were found. A second table, stay <= min(y, earlier y), counts who need not move."""
    k, kind = terms.k, kinds(groups, terms)
    supply = np.bincount(kind)
    size = len(supply) * k
    coefficients, least, most = map(np.array, zip(*cluster_rows(groups, kind, terms)))
    A = sparse.vstack([sparse.kron(coefficients, sparse.eye(k)),
                       sparse.kron(sparse.eye(len(supply)), np.ones((1, k)))])
    least, most = (np.concatenate([np.repeat(bound, k), supply]) for bound in (least, most))
    lower, upper, cost = np.zeros(size), np.repeat(supply, k), np.zeros(size)
    node, cluster = terms.of_kind(FIX)
    lower[kind[node] * k + cluster] = 1
    if previous is not None:
        A = sparse.bmat([[A, None], [sparse.eye(size), -sparse.eye(size)]])
        least, most = np.append(least, np.zeros(size)), np.append(most, np.full(size, np.inf))
        lower = np.append(lower, np.zeros(size))
        upper = np.append(upper, np.bincount(kind * k + previous, minlength=size))
        cost = np.append(cost, -np.ones(size))
    found = milp(cost, integrality=np.arange(len(cost)) < size, bounds=Bounds(lower, upper),
                 constraints=LinearConstraint(A, least, most),
                 options={"time_limit": seconds, "mip_rel_gap": 0})
    if found.x is None:
        return None
    return labels_from(np.rint(found.x[:size]).astype(int).reshape(-1, k), kind, previous)


def labels_from(y: Array, kind: Array, previous: Optional[Array]) -> Array:
    """Nodes keep their earlier cluster while it has room for their kind, and the rest fill up."""
    labels = np.full(len(kind), -1, np.int32)
    for node, cluster in enumerate([] if previous is None else previous.tolist()):
        if y[kind[node], cluster]:
            y[kind[node], cluster] -= 1
            labels[node] = cluster
    for u, room in enumerate(y):
        labels[(kind == u) & (labels < 0)] = np.repeat(np.arange(len(room)), room)
    return labels
