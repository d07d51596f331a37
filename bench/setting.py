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
    if not folder or not (Path(folder) / name).exists():
        raise Missing(f"{name} is missing: set FAIRSMW_DATA to the folder of real graphs")
    return Path(folder) / name
