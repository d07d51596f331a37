"""Inputs, and scores counted without the library."""

import numpy as np
from scipy import sparse

from fairsmw import FairSpectralClustering


def planted(n=120):
    """Two hidden clusters, under stronger ties within each of two groups."""
    hidden, groups = np.arange(n) % 2, np.arange(n) // (n // 2)
    chance = 0.02 + 0.35 * (hidden[:, None] == hidden) + 0.5 * (groups[:, None] == groups)
    upper = np.triu(np.random.default_rng(1).random((n, n)) < chance, 1)
    return sparse.csr_matrix(upper | upper.T, dtype=float), groups, hidden


def scattered(n, degree=6):
    """A ring with random chords, and two groups at random."""
    random = np.random.default_rng(2)
    ends = np.r_[np.roll(np.arange(n), 1), random.integers(n, size=n * (degree // 2 - 1))]
    W = sparse.csr_matrix((np.ones(len(ends)), (np.arange(len(ends)) % n, ends)), (n, n))
    return W + W.T, random.integers(2, size=n)


def on_graph(k=2, **parameters):
    return FairSpectralClustering(k, affinity="precomputed", **parameters)


def same_partition(a, b):
    return len(set(zip(a, b))) == len(set(a)) == len(set(b))


def ncut(W, labels):
    return sum(W[labels == c][:, labels != c].sum() / W[labels == c].sum() for c in set(labels))


def proportionality(groups, labels):
    ratios = np.array([np.mean(groups[labels == c] == g) / np.mean(groups == g)
                       for c in set(labels) for g in set(groups)])
    return min(ratios.min(), 1 / ratios.max())
