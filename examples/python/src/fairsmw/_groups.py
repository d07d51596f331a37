"""sensitive_features in each of its forms, as the library's attributes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._library import Arguments
from ._native import MAX_ATTRIBUTES, MAX_GROUPS
from ._nodes import Nodes, as_array, encode, is_frame, is_graph, is_pandas, objects

Attributes = list[tuple[Any, Any]]  # each one's name, and its values in any form that Nodes takes


def names_in(X: Any, features: Any) -> list[str]:
    """The columns or node attributes of X that `features` names, if names are what it holds."""
    names = [features] if isinstance(features, str) else features
    if not isinstance(names, (list, tuple)) or not 0 < len(names) <= MAX_ATTRIBUTES or not all(
            isinstance(name, str) for name in names):
        return []
    known = (set(X.columns) if is_frame(X) else
             set().union(*X.nodes.values()) if is_graph(X) else set())
    absent = [name for name in names if name not in known]
    if absent and (isinstance(features, str) or (known and len(names) != len(X))):
        raise ValueError(f"sensitive_features names {absent[0]!r}, but X has no such column or "
                         "node attribute")
    return [] if absent else list(names)


def split(X: Any, features: Any) -> tuple[Any, Attributes]:
    """X less any columns that `features` names, and the attributes."""
    names = names_in(X, features)
    if names and is_graph(X):
        return X, [(name, objects(data.get(name) for data in X.nodes.values())) for name in names]
    if names:
        return X.drop(columns=names), list(X[names].items())
    return X, [] if features is None else attributes_of(features)


def attributes_of(features: Any) -> Attributes:
    if is_frame(features):
        attributes = list(features.items())
    elif is_pandas(features):
        attributes = [(0 if features.name is None else features.name, features)]
    elif isinstance(features, Mapping):
        holds_columns = all(isinstance(value, (list, Mapping)) or getattr(value, "ndim", 0) == 1
                            for value in features.values())
        attributes = list(features.items()) if holds_columns else [(0, features)]
    else:
        table = as_array(features)
        attributes = list(enumerate(table.T)) if table.ndim == 2 else [(0, table)]
        if table.ndim == 2 and table.shape[1] > MAX_ATTRIBUTES:
            raise ValueError(f"sensitive_features has shape {table.shape}, but must have a row for "
                             f"each node and at most {MAX_ATTRIBUTES} columns")
    if not 0 < len(attributes) <= MAX_ATTRIBUTES:
        raise ValueError(f"sensitive_features has {len(attributes)} columns, but must have from 1 "
                         f"to {MAX_ATTRIBUTES}")
    return attributes


class Groups:
    """`pairs` holds each group's attribute and value, and `columns` its number in the library,
    where an attribute with no known value also takes a number."""

    def __init__(self, attributes: Attributes, nodes: Nodes) -> None:
        self.pairs: list[tuple[Any, Any]] = []
        self.columns: list[int] = []
        self.constant: list[Any] = []  # the attributes that have nothing to mirror
        codes = np.empty((nodes.n, len(attributes)), np.int32)
        names: list[str] = []
        for a, (attribute, given) in enumerate(attributes):
            column = nodes.column("sensitive_features", given)
            codes[:, a], values = encode("sensitive_features", column)
            self.pairs += [(attribute, value) for value in values]
            self.columns += range(len(names), len(names) + len(values))
            if len(values) < 2:
                self.constant.append(attribute)
            prefix = "" if attribute == 0 and len(attributes) == 1 else f"{attribute}="
            names += [f"{prefix}{value}" for value in values or [None]]
            if len(names) > MAX_GROUPS:
                raise ValueError(f"sensitive feature {attribute!r} has {len(values)} values, but "
                                 f"there may be {MAX_GROUPS} groups in all: put it into bins")
        self.h = max(len(names), 1)
        self.arguments: Arguments = {
            "groups": codes if attributes else None, "attributes": len(attributes),
            "group_names": tuple(name.encode(errors="replace") for name in names)}
