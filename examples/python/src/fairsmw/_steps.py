"""The steps that stand alone: scoring labels, and the embedding."""

from typing import Any, Optional

from . import _options
from ._library import UNKNOWN
from ._nodes import encode, read_labels
from ._options import Affinity, Kernel, Method, Progress, Search, Seed, Standardize
from ._problem import Problem
from ._results import Embedding, Report


def audit(X: Any, labels: Any, *, sensitive_features: Any = None, rules: Any = None,
          previous: Any = None, n_clusters: Optional[int] = None, proportionality: float = 0.8,
          min_size: Optional[int] = None, max_size: Optional[int] = None,
          affinity: Affinity = "nearest_neighbors", n_neighbors: int = 10, search: Search = "auto",
          standardize: Standardize = "auto", n_jobs: Optional[int] = None,
          progress: Optional[Progress] = None) -> Report:
    """Scores anyone's labels, and judges them by the floors, the ceiling and the rules.

    The labels may be any values, and each is a cluster. With `n_clusters`, the clusters are 0 to
    n_clusters - 1, whether or not each has a member. The verdict is the report's `falls_short`, and
    there is no warning. The other parameters are those of FairSpectralClustering and its `fit`.
    """
    options = {**_options.floors(proportionality, min_size, max_size),
               **_options.running(0, n_jobs, progress)}
    problem = Problem(X, sensitive_features, options, affinity, n_neighbors, search, standardize)
    column = problem.nodes.column("labels", labels)
    names = (encode("labels", column)[1] if n_clusters is None
             else list(range(problem.count("n_clusters", n_clusters))))
    numbers = read_labels("labels", column, {name: c for c, name in enumerate(names)})
    if numbers.min() == UNKNOWN:
        raise ValueError(f"labels: node {problem.nodes.name(int(numbers.argmin()))!r} has none")
    problem.set_clusters(names, rules, previous)
    return problem.audit(numbers)


def embed(X: Any, n_components: int = 2, *, sensitive_features: Any = None, method: Method = "sym",
          approximate: bool = False, tol: Optional[float] = None,
          max_products: Optional[int] = None, low_memory: bool = False, kernel: Kernel = "auto",
          affinity: Affinity = "nearest_neighbors", n_neighbors: int = 10, search: Search = "auto",
          standardize: Standardize = "auto", random_state: Seed = 0, n_jobs: Optional[int] = None,
          progress: Optional[Progress] = None) -> Embedding:
    """The fair spectral embedding: the leading eigenvectors in which all groups have one mean.

    With `approximate`, it is the rough solve that clustering starts from, of at most 16 columns;
    any others are 0. The other parameters are those of FairSpectralClustering and its `fit`.
    """
    options = {**_options.solver(method, tol, max_products, low_memory, kernel),
               **_options.running(random_state, n_jobs, progress)}
    problem = Problem(X, sensitive_features, options, affinity, n_neighbors, search, standardize)
    return problem.embed(problem.count("n_components", n_components),
                         _options.switch("approximate", approximate))
