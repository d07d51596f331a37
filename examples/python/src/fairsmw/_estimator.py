"""The scikit-learn estimator."""

from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClusterMixin

from . import _options
from ._library import FallsShortWarning, warn
from ._nodes import is_frame
from ._options import Affinity, Kernel, Method, Progress, Rounding, Search, Seed, Standardize
from ._problem import Problem


class FairSpectralClustering(ClusterMixin, BaseEstimator):
    """Spectral clustering in which each cluster mirrors the whole population.

    It lowers the normalised cut subject to a floor on proportionality, bounds on size, and rules.
    Where it cannot meet them all, it returns the best labels found, with a FallsShortWarning.

    Parameters
    ----------
    n_clusters : int, default=8
    affinity : {"nearest_neighbors", "precomputed"}, default="nearest_neighbors"
        Whether X is a table of rows, or a symmetric matrix of weights whose diagonal holds
        self-loops. A NetworkX graph is always taken as the graph, with its edges' "weight".
    n_neighbors : int, default=10
        Each row is joined to so many others.
    search : {"auto", "exact", "approximate"}, default="auto"
        How they are found. "auto" is approximate on large tables.
    standardize : bool or "auto", default="auto"
        Scales each column of numbers to variance 1, which gives it the say of a column of words.
        "auto" does so for a data frame that also holds words or dates.
    proportionality : float, default=0.8
        Each group's share of each cluster is within this factor of its share of the whole.
        0 turns the floor off.
    min_size, max_size : int, optional
        Bounds on the size of a cluster. By default, ceil(n / (4 n_clusters)) and none.
    max_moves : int, optional
        How many nodes may leave their `previous` cluster, beyond what floors and rules need.
        By default, 2% of them.
    effort : int, default=2
        Of fair rounding, from 1 to 5.
    method : {"sym", "rw", "aff", "sc", "fairsc", "sfairsc"}, default="sym"
        Fair-SMW's three forms, and its three baselines.
    rounding : {"fair", "kmeans"}, default="fair"
        "kmeans" is the paper's last step. It ignores the floors, and takes no ceiling, rules or
        earlier labels.
    tol, max_products : optional
        Either asks for an exact eigensolve: to this residual, or giving up after so many products.
    low_memory : bool, default=False
        Trades speed and cut quality for space.
    kernel : {"auto", "portable", "neon", "avx2", "avx512"}, default="auto"
        The widest vector unit to use.
    random_state : int, RandomState, Generator or None, default=0
        None draws a seed from NumPy's global generator.
    n_jobs : int, optional
        Threads, or -1 for all cores. They never change the labels.
    verbose : bool, default=False
        Prints progress to standard error.

    Attributes
    ----------
    labels_ : ndarray of shape (n,)
        Numbered by falling size, unless fixed nodes or earlier labels number them.
    proportionality_, average_balance_, ncut_ : float
    counts_ : ndarray of shape (n_clusters, len(groups_))
        Each cluster's members by group.
    groups_ : list of (attribute, value)
    cluster_sizes_ : ndarray of shape (n_clusters,)
    report_ : Report
        All of the scores, and the verdict.
    affinity_matrix_ : scipy.sparse.csr_matrix
        The graph that was clustered.
    recall_ : float
        The share of the nearest rows that the search found, measured on a sample. 1 if exact.
    n_features_in_, feature_names_in_
        As in scikit-learn.
    """

    def __init__(self, n_clusters: int = 8, *, affinity: Affinity = "nearest_neighbors",
                 n_neighbors: int = 10, search: Search = "auto", standardize: Standardize = "auto",
                 proportionality: float = 0.8, min_size: Optional[int] = None,
                 max_size: Optional[int] = None, max_moves: Optional[int] = None, effort: int = 2,
                 method: Method = "sym", rounding: Rounding = "fair", tol: Optional[float] = None,
                 max_products: Optional[int] = None, low_memory: bool = False,
                 kernel: Kernel = "auto", random_state: Seed = 0, n_jobs: Optional[int] = None,
                 verbose: bool = False) -> None:
        self.n_clusters = n_clusters
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.search = search
        self.standardize = standardize
        self.proportionality = proportionality
        self.min_size = min_size
        self.max_size = max_size
        self.max_moves = max_moves
        self.effort = effort
        self.method = method
        self.rounding = rounding
        self.tol = tol
        self.max_products = max_products
        self.low_memory = low_memory
        self.kernel = kernel
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any = None, *, sensitive_features: Any = None, rules: Any = None,
            previous: Any = None, progress: Optional[Progress] = None) -> "FairSpectralClustering":
        """Clusters X.

        A NetworkX graph names its nodes, and so does a data frame with an index of its own. Rules
        then use those names, and a Series, frame or dict is matched to X by them. Otherwise nodes
        are numbered from 0, and arrays and lists always go by position.

        Parameters
        ----------
        X : array, data frame, sparse matrix or NetworkX graph
            In a frame, a column of strings or categories holds words, which are equal or not. One
            whose words are all different is left out.
        y : ignored
        sensitive_features : column or columns, optional
            Each node's groups, as any values, with None and NaN unknown. Each column is mirrored on
            its own. Or the names of node attributes of X, or of columns of X, which are then left
            out of the distance.
        rules : list or frame of triples, optional
            ("together", node, node), ("apart", node, node) or ("fix", node, cluster).
        previous : column, optional
            Earlier labels to start from. A new node has -1, None or NaN, or is not named.
        progress : function of (stage, done), optional
            Called at each stage and about ten times a second. An exception from it stops the fit.
        """
        options = {
            **_options.floors(self.proportionality, self.min_size, self.max_size),
            **_options.solver(self.method, self.tol, self.max_products, self.low_memory,
                              self.kernel),
            **_options.rounder(self.rounding, self.effort, self.max_moves),
            **_options.running(self.random_state, self.n_jobs, progress, self.verbose)}
        problem = Problem(X, sensitive_features, options, self.affinity, self.n_neighbors,
                          self.search, self.standardize)
        problem.set_clusters(range(problem.count("n_clusters", self.n_clusters)), rules, previous)
        if y is not None and sensitive_features is None:
            warn("y is ignored, so no group is mirrored: pass groups as sensitive_features")

        self.labels_, report = problem.cluster()
        self.report_ = report
        self.proportionality_ = report.proportionality
        self.average_balance_ = report.average_balance
        self.ncut_ = report.ncut
        self.counts_ = report.counts
        self.groups_ = report.groups
        self.cluster_sizes_ = report.sizes
        self.affinity_matrix_ = problem.W
        self.recall_ = problem.recall
        self.n_features_in_ = X.shape[1] if is_frame(X) else problem.width
        self.__dict__.pop("feature_names_in_", None)
        if is_frame(X) and all(isinstance(name, str) for name in X.columns):
            self.feature_names_in_ = np.asarray(X.columns, object)
        if report.falls_short:
            warn(report.message, FallsShortWarning)
        return self

    def fit_predict(self, X: Any, y: Any = None, *, sensitive_features: Any = None,
                    rules: Any = None, previous: Any = None,
                    progress: Optional[Progress] = None) -> NDArray[np.int32]:
        """Clusters X as `fit` does, and returns the labels."""
        return self.fit(X, y, sensitive_features=sensitive_features, rules=rules, previous=previous,
                        progress=progress).labels_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.affinity == "precomputed"
        return tags

    def _more_tags(self) -> dict[str, bool]:
        """The same, for scikit-learn before 1.6."""
        is_graph = self.affinity == "precomputed"
        return {"pairwise": is_graph, "requires_positive_X": is_graph}
