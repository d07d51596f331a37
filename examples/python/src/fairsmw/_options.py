"""Checks the parameters, and spells them as the library does, where 0 asks for the default."""

import sys
from numbers import Integral, Real
from typing import Any, Callable, Literal, Optional, Sequence, Union

import numpy as np
from joblib import cpu_count
from sklearn.utils import check_random_state

from ._library import KERNELS, METHODS, OFF, ROUNDINGS, STAGES, Arguments

Affinity = Literal["nearest_neighbors", "precomputed"]
Search = Literal["auto", "exact", "approximate"]
Standardize = Union[bool, Literal["auto"]]
Method = Literal["sym", "rw", "aff", "sc", "fairsc", "sfairsc"]
Rounding = Literal["fair", "kmeans"]
Kernel = Literal["auto", "portable", "neon", "avx2", "avx512"]
Seed = Union[int, np.random.RandomState, np.random.Generator, None]
Progress = Callable[[str, float], object]

INT32_MAX = 2**31 - 1


def choice(name: str, value: Any, choices: Sequence[object]) -> int:
    if not np.isscalar(value) or value not in choices:
        raise ValueError(f"{name} is {value!r}, but must be one of {', '.join(map(repr, choices))}")
    return choices.index(value)


def whole(name: str, value: Any, least: int, most: int = INT32_MAX) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not (
            least <= int(value) <= most):
        raise ValueError(f"{name} is {value!r}, but must be an integer from {least} to {most}")
    return int(value)


def switch(name: str, value: Any) -> int:
    return choice(name, value, (False, True))


def limit(name: str, value: Any, least: int) -> int:
    """None is the default, and 0 means 0."""
    return 0 if value is None else whole(name, value, least) or OFF


def floors(proportionality: Any, min_size: Any, max_size: Any) -> Arguments:
    if not isinstance(proportionality, Real) or not 0 <= float(proportionality) <= 1:
        raise ValueError(f"proportionality is {proportionality!r}, but must be from 0 to 1")
    return {"proportionality": float(proportionality) or OFF,
            "min_size": limit("min_size", min_size, 0), "max_size": limit("max_size", max_size, 1)}


def solver(method: Any, tol: Any, max_products: Any, low_memory: Any, kernel: Any) -> Arguments:
    if tol is not None and (not isinstance(tol, Real) or not 0 < float(tol) < 1):
        raise ValueError(f"tol is {tol!r}, but must be above 0 and below 1, or None")
    return {"method": choice("method", method, METHODS), "tolerance": tol,
            "max_products": limit("max_products", max_products, 1),
            "low_memory": switch("low_memory", low_memory),
            "kernel": choice("kernel", kernel, KERNELS)}


def rounder(rounding: Any, effort: Any, max_moves: Any) -> Arguments:
    return {"rounding": choice("rounding", rounding, ROUNDINGS),
            "effort": whole("effort", effort, 1, 5), "max_moves": limit("max_moves", max_moves, 0)}


def seed(random_state: Any) -> int:
    """An integer is the library's seed itself, as the command's --seed is."""
    if isinstance(random_state, np.random.Generator):
        return int(random_state.integers(INT32_MAX))
    if random_state is None or isinstance(random_state, np.random.RandomState):
        return int(check_random_state(random_state).randint(INT32_MAX))
    return whole("random_state", random_state, 0, 2**64 - 1)


def threads(n_jobs: Any) -> int:
    """-1 is all cores, -2 all but one, and so on."""
    count = 1 if n_jobs is None else whole("n_jobs", n_jobs, -INT32_MAX)
    if count == 0:
        raise ValueError("n_jobs is 0, but must be a number of threads, or -1 for all cores")
    return count if count > 0 else max(int(cpu_count()) + 1 + count, 1)


def running(random_state: Any, n_jobs: Any, progress: Optional[Progress],
            verbose: Any = False) -> Arguments:
    if progress is not None and not callable(progress):
        raise ValueError(f"progress is {progress!r}, but must be a function of (stage, done)")

    def tell(stage: int, done: float) -> None:
        if verbose:
            print(f"[fairsmw] {STAGES[stage]} {done:.0%}", file=sys.stderr)
        if progress is not None:
            progress(STAGES[stage], done)

    return {"seed": seed(random_state), "threads": threads(n_jobs),
            "progress": tell if verbose or progress is not None else None}
