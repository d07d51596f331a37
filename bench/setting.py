"""Where things are, and what to say when one is missing."""

import importlib
import os
import shutil
from pathlib import Path
from types import ModuleType

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("BUILD", HERE / "build")).resolve()
RESULTS = BUILD / "results"
COMMAND = BUILD / "examples" / "fairsmw"

# Each part, by its make target, and the function that measures it.
PARTS = {
    "machine": "machine.describe",
    "spectra": "embedding.against_spectra",
    "scipy": "embedding.against_scipy",
    "quality": "rounding.quality",
    "metis": "rounding.against_metis",
    "start": "rounding.start",
    "price": "rounding.price",
    "groups": "steps.many_groups",
    "knn": "steps.nearest_neighbours",
    "reading": "files.reading",
    "scaling": "files.scaling",
    "embedded": "firmware.budgets",
    "huge": "files.huge",
    "paper": "paper.reproduce",
}


class Missing(Exception):
    """A peer or a data set is absent; the message says how to get it."""


def not_installed(what: str, package: str) -> Missing:
    return Missing(f"{what} is missing: install Debian's {package}")


def optional(module: str, package: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise not_installed(module.split(".")[0], package) from None


def program(name: str, package: str) -> str:
    path = shutil.which(name)
    if not path:
        raise not_installed(name, package)
    return path


def data_file(name: str) -> Path:
    folder = os.environ.get("FAIRSMW_DATA")
    if not folder:
        raise Missing("the real graphs are missing: set FAIRSMW_DATA to their folder")
    path = Path(folder).resolve() / name
    if not path.exists():
        raise Missing(f"{path} is missing: FAIRSMW_DATA must be the real graphs' absolute path")
    return path
