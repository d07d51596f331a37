"""Random cases with attributes, sizes and rules, each with a witness that it can be solved."""

from dataclasses import dataclass
from itertools import count
from typing import Optional

import numpy as np
from numpy.random import Generator

import cache
import integer
from graphs import Array, Graph, from_edges
from terms import APART, FIX, TOGETHER, Terms

SECONDS = 3  # that milp gets for a question, before another is drawn
VERSION = 1  # raise it when the cases change, to pass over those in the cache


@dataclass
class Case:
    graph: Graph
    terms: Terms
    witness: Array
    blind: bool  # the rules were drawn without regard to any solution


def attribute(random: Generator, circle: Array, earlier: list[Array]) -> Array:
    """Two to four unequal groups, which may follow the circles or another attribute."""
    n, h = len(circle), random.choice([2, 2, 3, 4])
    shares = random.dirichlet(np.full(h, 2.0))
    leader = [circle, *earlier][random.integers(len(earlier) + 1)]
    groups = np.where(random.random(n) < random.choice([0, 0.3, 0.7]), leader % h,
                      random.choice(h, n, p=shares))
    groups = np.unique(groups, return_inverse=True)[1]
    return np.where(random.random(n) < random.choice([0, 0, 0.1]), -1, groups)


def possible_attributes(random: Generator, circle: Array, terms: Terms) -> Optional[Array]:
    """Each is drawn until it can be mirrored alone, so that small clusters, where few can, stay
    as common as large ones."""
    columns: list[Array] = []
    wanted = random.integers(2, 5)
    for _ in range(50):
        groups = attribute(random, circle, columns)
        if groups.max() > 0 and integer.solve(groups, terms, SECONDS) is not None:
            columns.append(groups)
        if len(columns) == wanted:
            return np.column_stack(columns)
    return None


def friendships(random: Generator, circle: Array) -> Array:
    """Each node names three others, mostly of its own circle."""
    pull = np.where(circle[:, None] == circle, 30.0, 1.0)
    named = np.argsort(random.exponential(size=pull.shape) / pull, axis=1)[:, :3]
    return np.column_stack([np.repeat(np.arange(len(circle)), 3), named.ravel()])


def rules_kept_by(random: Generator, labels: Array) -> Array:
    """Rules on up to half of the nodes: chains that stay together, sets that stay apart, and fixed
    nodes, in a mix of the case's own. Nodes come up again, so that rules interlock."""
    ruled = random.permutation(len(labels))[:int(len(labels) * random.choice([0.1, 0.3, 0.5, 0.5]))]
    mix = random.dirichlet(np.ones(3))
    rules = []
    for node in ruled:
        kind = random.choice([TOGETHER, APART, FIX], p=mix)
        partners = ruled[(ruled != node) & ((labels[ruled] == labels[node]) == (kind == TOGETHER))]
        if kind == FIX:
            rules.append((FIX, node, labels[node]))
        else:
            many = 1 if kind == TOGETHER else random.integers(1, 4)
            rules += [(kind, node, other) for other in random.permutation(partners)[:many]]
    return np.array(rules, np.int32).reshape(-1, 3)


def attempt(random: Generator, n: int, k: int, blind: bool) -> Optional[Case]:
    even = random.random() < 0.5
    terms = Terms(k, n // k, -(-n // k)) if even else Terms(k, -(-n // k) - 1, n // k + 1)
    circle = random.integers(random.integers(k, 3 * k), size=n)
    groups = possible_attributes(random, circle, terms)
    if groups is None:
        return None
    order = random.permutation(n)
    witness = integer.solve(groups[order], terms, SECONDS)
    if witness is None:
        return None
    witness = witness[np.argsort(order)]
    terms.rules = rules_kept_by(random, random.permutation(witness) if blind else witness)
    if blind:
        witness = integer.solve(groups, terms, SECONDS)
    if witness is None:
        return None
    return Case(from_edges(friendships(random, circle), groups), terms, witness, blind)


def draw(number: int) -> Case:
    """Clusters hold from 6 nodes up, log-uniformly: the smaller they are, the tighter the case."""
    random, k = np.random.default_rng(number), 3 + number // 2 % 8
    attempts = (attempt(random, int(6 * k * (50 / k) ** random.random()), k, bool(number % 2))
                for _ in count())
    return next(case for case in attempts if case)


def case(number: int) -> Case:
    found = cache.value(f"cases-{VERSION}/{number}", lambda: draw(number))
    if found.terms.unmet(found.graph, found.witness):
        raise RuntimeError(f"the witness of case {number} is wrong")
    return found
