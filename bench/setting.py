"""Where things are, and what to say when one is missing."""

import csv
import importlib
import os
import shutil
from pathlib import Path
from types import ModuleType

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("BUILD", HERE / "build")).resolve()
RESULTS = BUILD / "results"
CACHE = Path(os.environ.get("CACHE") or BUILD / "cache").resolve()
COMMAND = BUILD / "examples" / "fairsmw"

# Each part, by its make target, and the function that measures it.
PARTS = {
    "machine": "machine.describe",
    "metis": "race.against_metis",
    "growth": "race.growth",
    "quality": "rounding.quality",
    "floors": "rounding.floors_off",
    "start": "rounding.start",
    "price": "rounding.price",
    "attributes": "attributes.known_cuts",
    "attribute-cost": "attributes.cost",
    "rules": "attributes.random_cases",
    "reruns": "reruns.measure",
    "spectra": "embedding.against_spectra",
    "scipy": "embedding.against_scipy",
    "groups": "steps.many_groups",
    "knn": "steps.nearest_neighbours",
    "hnswlib": "neighbors.against_hnswlib",
    "approximate": "neighbors.cuts",
    "table-growth": "tables.growth",
    "table-release": "tables.against_release",
    "reading": "files.reading",
    "scaling": "files.scaling",
    "python": "python_call.measure",
    "embedded": "firmware.budgets",
    "huge": "files.huge",
    "paper": "paper.reproduce",
    "release": "race.measure_release",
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


def expected(name: str) -> list[dict[str, str]]:
    """The rows of a file of expected values, by column name."""
    with data_file(name).open(newline="") as file:
        return list(csv.DictReader(file))


def picked(name: str, k: int = 0) -> bool:
    """Whether ONLY, if it is set, has a word GRAPH or GRAPH:K for this. k = 0 stands for any."""
    words = [word.partition(":") for word in os.environ.get("ONLY", "").split()]
    return not words or any(graph == name and (not k or rest in ("", str(k)))
                            for graph, _, rest in words)
