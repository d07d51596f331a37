"""Calls into fairsmw.h: its constants, and its statuses as exceptions and warnings."""

import inspect
import sys
import warnings
from typing import Any, Optional

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native

Array = NDArray[Any]
Arguments = dict[str, Any]
Outcome = dict[str, Any]

# The header's constants. Each tuple is in the order of its enum, or of the flags' bits.
UNKNOWN = OFF = -1
ERROR_MEMORY = -5
METHODS = ("sym", "rw", "aff", "sc", "fairsc", "sfairsc")
ROUNDINGS = ("fair", "kmeans")
KERNELS = ("auto", "portable", "neon", "avx2", "avx512")
STAGES = ("build", "prepare", "solve", "kmeans", "refine")
RULE_KINDS = ("together", "apart", "fix")
FLAGS = ("short_of_convergence", "short_of_proportionality", "short_of_size",
         "held_by_proportionality", "held_by_size", "complex_pair", "isolated_nodes",
         "weights_differ", "one_group", "short_of_ceiling", "short_of_rules")
CLUSTER_SCORE = np.dtype([("size", np.int32), ("flags", np.uint32), ("balance", float),
                          ("proportionality", float), ("cut", float), ("volume", float)])


class FallsShortWarning(UserWarning):
    """The result is the best that was found, but misses a floor, the ceiling, a rule or
    convergence."""


def borrowable(array: Any, dtype: DTypeLike) -> Array:
    """As C takes it, copied only if it must be."""
    return np.require(array, dtype, ["C", "A"])


def call(name: str, arguments: Arguments) -> Outcome:
    """The fields of the report and the details. The caller judges `status`."""
    outcome = _native.call(name, arguments)
    outcome["message"] = outcome["message"].decode(errors="ignore")  # it may be cut in a letter
    outcome["flags"] = frozenset(flag for i, flag in enumerate(FLAGS) if outcome["flags"] >> i & 1)
    if outcome["status"] == ERROR_MEMORY:
        raise MemoryError(outcome["message"].partition(", and there is no options")[0])
    return outcome


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Blames the first caller outside the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def is_instance(value: object, module: str, *classes: str) -> bool:
    """Without importing the module, which need not be installed."""
    loaded: Optional[object] = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, c) for c in classes))
