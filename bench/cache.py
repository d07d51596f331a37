"""Keeps what is slow to make and does not depend on today's library."""

import hashlib
import os
import pickle
from pathlib import Path
from typing import Callable, TypeVar

import numpy as np

from setting import CACHE

T = TypeVar("T")


def digest(*parts: object) -> str:
    """A name that changes with any of these arrays or values."""
    state = hashlib.sha256()
    for part in parts:
        state.update(part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
    return state.hexdigest()[:16]


def file(name: str, content: Callable[[], bytes]) -> Path:
    """Made once, and whole or not at all."""
    path = CACHE / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"{path.name}.{os.getpid()}")
        draft.write_bytes(content())
        draft.replace(path)
    return path


def value(name: str, compute: Callable[[], T]) -> T:
    kept: T = pickle.loads(file(name, lambda: pickle.dumps(compute())).read_bytes())
    return kept
