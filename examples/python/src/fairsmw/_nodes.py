"""The nodes' names, and what is given node by node: groups, labels and rules."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Optional

import numpy as np

from ._library import RULE_KINDS, UNKNOWN, Array, is_instance

REPEATED = -2  # the position of a name that several nodes have


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def is_pandas(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame", "Series")


def is_graph(value: object) -> bool:
    return is_instance(value, "networkx", "Graph")


def is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA is neither equal nor unequal to itself
        return True


def plain(value: Any) -> Any:
    """Python's own number or string, which reads better in a message than NumPy's."""
    return value.item() if isinstance(value, (np.number, np.str_)) else value


def counts_from_zero(index: Any) -> bool:
    """Such an index, pandas's default, tells nothing that positions do not."""
    return index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index)))


def objects(values: Iterable[object]) -> Array:
    """One dimension, even if the values are tuples."""
    return np.fromiter(values, object)


def encode(what: str, column: Array) -> tuple[Array, list[Any]]:
    """Each value's place among the distinct values, or UNKNOWN; and those values, in order."""
    if column.dtype.kind in "iu" and 0 <= column.min() <= column.max() < len(column):
        is_used = np.bincount(column.astype(np.intp)) > 0  # the usual case needs no sort
        return (is_used.cumsum(dtype=np.int32) - 1)[column], np.flatnonzero(is_used).tolist()
    if column.dtype.kind in "biuf":
        distinct = np.unique(column)
        distinct = distinct[distinct == distinct]
        codes = np.where(column == column, np.searchsorted(distinct, column), UNKNOWN)
        return codes.astype(np.int32), distinct.tolist()

    cells = list(column) if column.dtype.kind in "mM" else column.tolist()
    try:
        code = dict.fromkeys(cells, UNKNOWN)
    except TypeError as error:
        raise ValueError(f"{what} must hold one value for each node, but has an {error}") from None
    values = [value for value in code if not is_missing(value)]
    try:
        values = sorted(values)
    except TypeError:
        values = sorted(values, key=repr)
    code.update(zip(values, range(len(values))))
    return np.fromiter(map(code.__getitem__, cells), np.int32, len(cells)), values


class Nodes:
    """A NetworkX graph names its nodes, and so does a frame's own index. Else they have numbers."""

    def __init__(self, X: Any, n: int) -> None:
        self.n = n
        self.index = X.index if is_frame(X) and not counts_from_zero(X.index) else None
        self.names: Optional[Sequence[Hashable]] = list(X) if is_graph(X) else self.index

    @cached_property
    def positions(self) -> dict[Hashable, int]:
        found: dict[Hashable, int] = {}
        for i, name in enumerate(range(self.n) if self.names is None else self.names):
            found[name] = REPEATED if name in found else i
        return found

    def name(self, position: int) -> Hashable:
        return position if self.names is None else plain(self.names[position])

    def named_in(self, message: str) -> str:
        """One of the library's errors, with names in place of the nodes' numbers."""
        return re.sub(r"(?<=\bnode )\d+", lambda number: repr(self.name(int(number[0]))), message)

    def find(self, what: str, name: Any) -> int:
        position = self.positions.get(name) if isinstance(name, Hashable) else None
        if position is None:
            hint = f", whose nodes are 0 to {self.n - 1}" if self.names is None else ""
            raise ValueError(f"{what}: there is no node {name!r} in X{hint}")
        if position == REPEATED:
            raise ValueError(f"{what}: several rows of X have the index {name!r}")
        return position

    def goes_by_name(self, what: str, index: Any) -> bool:
        if self.index is None:
            return self.names is not None
        if self.index.equals(index):
            return False
        if len(index) == self.n and counts_from_zero(index):
            raise ValueError(f"{what} and X have different indexes: pass {what}.loc[X.index] to "
                             f"match them by index, or {what}.to_numpy() to match them by position")
        return True

    def by_name(self, what: str, values: Mapping[Any, Any], partial: bool) -> Array:
        names = range(self.n) if self.names is None else self.names
        absent = [i for i, name in enumerate(names) if name not in values]
        if absent and (not partial or len(absent) == self.n):
            raise ValueError(f"{what} is matched to X by name, and lacks {len(absent)} of its "
                             f"{self.n} nodes, such as {self.name(absent[0])!r}")
        return objects(values.get(name) for name in names)

    def column(self, what: str, values: Any, partial: bool = False) -> Array:
        """One value for each node, in their order. If partial, a node that is not named is None."""
        if is_pandas(values) and values.ndim == 1 and self.goes_by_name(what, values.index):
            if not values.index.is_unique:
                raise ValueError(f"{what} is matched to X by name, but its index repeats")
            values = dict(values.items())
        if isinstance(values, Mapping):
            return self.by_name(what, values, partial)
        column = as_array(values)
        if column.shape != (self.n,):
            raise ValueError(f"{what} has shape {column.shape}, but X has {self.n} nodes")
        return column


def as_array(values: Any) -> Array:
    """Keeps each value's type: NumPy would make words of all of ["a", 1, nan]."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.array(None), values.data.astype(object))
    return np.asarray(values, None if hasattr(values, "__array__") else object)


def cluster_number(what: str, value: Any, clusters: Mapping[Any, int]) -> int:
    if not isinstance(value, Hashable) or value not in clusters:
        names = list(clusters)
        raise ValueError(f"{what}: there is no cluster {value!r}; the {len(names)} clusters are "
                         f"{names[0]!r} to {names[-1]!r}")
    return clusters[value]


def read_labels(what: str, column: Array, clusters: Mapping[Any, int]) -> Array:
    """Cluster numbers, with UNKNOWN for None, NaN and a -1 that is no cluster."""
    codes, values = encode(what, column)
    numbers = [UNKNOWN if value == UNKNOWN and value not in clusters
               else cluster_number(what, value, clusters) for value in values]
    return np.array([*numbers, UNKNOWN], np.int32)[codes]


def list_rules(rules: Any) -> list[tuple[Any, ...]]:
    if is_frame(rules):
        rules = rules.itertuples(index=False, name=None)
    if not isinstance(rules, Iterable) or isinstance(rules, (str, Mapping)):
        raise ValueError(f"rules is {rules!r}, but must be a list of (rule, node, other)")
    return [tuple(map(plain, rule)) if isinstance(rule, Iterable) and not isinstance(rule, str)
            else (rule,) for rule in rules]


def read_rules(rules: Sequence[tuple[Any, ...]], nodes: Nodes,
               clusters: Mapping[Any, int]) -> Array:
    """Rows of fairsmw_rule."""
    # In a table whose nodes have words for names, the clusters are read as words too.
    spelled = {str(name): number for name, number in clusters.items()}
    rows = np.empty((len(rules), 3), np.int32)
    for i, rule in enumerate(rules):
        what = f"rule {i} {rule!r}"
        if len(rule) != 3 or not isinstance(rule[0], str) or rule[0] not in RULE_KINDS:
            raise ValueError(f"{what}: it must be ('together', node, node), ('apart', node, node) "
                             "or ('fix', node, cluster)")
        kind, node, other = rule
        if kind != "fix":
            other = nodes.find(what, other)
        elif isinstance(other, str) and other in spelled:
            other = spelled[other]
        else:
            other = cluster_number(what, other, clusters)
        rows[i] = RULE_KINDS.index(kind), nodes.find(what, node), other
    return rows
