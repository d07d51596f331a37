"""The caller's data as the library's graph, groups, rules and earlier labels, and calls on them."""

import re
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

import numpy as np

from . import _graphs, _groups, _tables
from ._library import CLUSTER_SCORE, Arguments, Array, FallsShortWarning, Outcome, call, warn
from ._nodes import Nodes, is_graph, list_rules, read_labels, read_rules
from ._options import Affinity, Search, Standardize, choice, whole
from ._results import Embedding, Report


def fields_from(outcome: Outcome, kind: Any) -> Outcome:
    return {field.name: outcome[field.name] for field in fields(kind) if field.name in outcome}


class Problem:
    """All that is cheap to check is checked before the neighbour search, which waits for a call."""

    def __init__(self, X: Any, sensitive_features: Any, options: Arguments, affinity: Affinity,
                 n_neighbors: int, search: Search, standardize: Standardize) -> None:
        choice("affinity", affinity, ("nearest_neighbors", "precomputed"))
        choice("search", search, ("auto", "exact", "approximate"))
        choice("standardize", standardize, ("auto", False, True))
        self.search, self.nearest = search, whole("n_neighbors", n_neighbors, 1)
        self.options, self.recall = options, 1.0
        self.W: Any = None

        features, attributes = _groups.split(X, sensitive_features)
        if affinity == "precomputed" or is_graph(X):
            W = _graphs.as_csr(features)
            self.nodes = Nodes(X, W.shape[0])
            self.W, self.width = _graphs.checked(W, self.nodes), W.shape[1]
        else:
            self.points, self.categories = _tables.as_points(features, standardize)
            self.nodes = Nodes(X, len(self.points))
            self.width = self.points.shape[1]
        self.groups = _groups.Groups(attributes, self.nodes)
        self.arguments = {**options, **self.groups.arguments}
        self.rules: list[tuple[Any, ...]] = []
        for attribute in self.groups.constant:
            warn(f"sensitive feature {attribute!r} has fewer than two values: nothing to mirror")

    def count(self, name: str, value: Any) -> int:
        """A number of clusters or of vectors."""
        if whole(name, value, 1) > self.nodes.n:
            raise ValueError(f"{name} is {value}, but X has only n_samples={self.nodes.n}")
        return int(value)

    def set_clusters(self, names: Iterable[Any], rules: Any, previous: Any) -> None:
        self.clusters = {name: number for number, name in enumerate(names)}
        self.arguments["k"] = len(self.clusters)
        if rules is not None:
            self.rules = list_rules(rules)
            self.arguments["rules"] = read_rules(self.rules, self.nodes, self.clusters)
        if previous is not None:
            column = self.nodes.column("previous", previous, partial=True)
            self.arguments["previous"] = read_labels("previous", column, self.clusters)

    def in_callers_terms(self, outcome: Outcome) -> str:
        """The library's message, with any rule as the caller wrote it."""
        message, rule = str(outcome["message"]), outcome["rule"]
        if rule < 0:
            return message
        return re.sub(rf"\brule {rule} \(.*?\)", lambda _: f"rule {rule} {self.rules[rule]!r}",
                      message, count=1)

    def run(self, name: str, **more: Any) -> Outcome:
        if self.W is None:
            self.W, self.recall = _tables.neighbor_graph(self.points, self.categories, self.nearest,
                                                         self.search, self.options)
        if "n" not in self.arguments:
            self.arguments.update(_graphs.graph_arguments(self.W))
        outcome = call(name, {**self.arguments, **more})
        outcome["message"] = self.in_callers_terms(outcome)
        if outcome["status"] < 0:
            raise ValueError(outcome["message"])
        return outcome

    def cluster(self) -> tuple[Array, Report]:
        labels = np.empty(self.nodes.n, np.int32)
        verdict = self.run("cluster", labels=labels)
        return labels, self.audit(labels, **verdict)

    def audit(self, labels: Array, **verdict: Any) -> Report:
        """The verdict of the call that made the labels, if given, stands: it knows more."""
        k = len(self.clusters)
        scores, counts = np.zeros(k, CLUSTER_SCORE), np.zeros((k, self.groups.h), np.int32)
        outcome = {**self.run("audit", labels=labels, scores=scores, counts=counts), **verdict}
        return Report(
            **fields_from(outcome, Report), falls_short=outcome["status"] > 0,
            clusters=list(self.clusters), groups=self.groups.pairs,
            counts=counts[:, self.groups.columns], sizes=scores["size"], balances=scores["balance"],
            proportionalities=scores["proportionality"], cuts=scores["cut"],
            volumes=scores["volume"])

    def embed(self, k: int, approximate: int) -> Embedding:
        vectors, values = np.empty((self.nodes.n, k)), np.empty(k)
        outcome = self.run("embed", k=k, embedding=vectors, eigenvalues=values,
                           approximate=approximate)
        if outcome["status"] > 0:
            warn(outcome["message"], FallsShortWarning)
        return Embedding(vectors, values + outcome["shift"], **fields_from(outcome, Embedding))
