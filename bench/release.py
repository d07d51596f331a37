"""The cuts of release 1.0.0, which is built from the history. They are slow, so they are cached."""

import math
import os
import subprocess
from pathlib import Path
from typing import Optional

import cache
import command
from graphs import Graph
from scores import score
from setting import CACHE, HERE, Missing, program

COMMIT = "077925fe23d27aa1c5b5f93e9bec3b3d97a9baeb"
LIMIT = 600  # seconds of processor time
MEMORY = 12 * 2**30


def built() -> Path:
    tree = CACHE / "release"
    path = tree / "examples" / "build" / "fairsmw"
    if not path.exists():
        archive = subprocess.run([program("git", "git"), "archive", COMMIT], cwd=HERE.parent,
                                 capture_output=True)
        if archive.returncode:
            raise Missing(f"release 1.0.0 is missing: fetch commit {COMMIT}")
        tree.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x"], cwd=tree, input=archive.stdout, check=True)
        subprocess.run([os.environ.get("MAKE", "make"), "-s", "command", "BUILD=build"],
                       cwd=tree / "examples", check=True)
    return path


def run(graph: Graph, k: int) -> tuple[float, float]:
    """Ncut and seconds, or NaNs if it does not finish within the limits."""
    launch = [program("prlimit", "util-linux"), f"--cpu={LIMIT}", f"--as={MEMORY}", built()]
    try:
        labels, cost = command.cluster(graph, k, launch=launch)
    except subprocess.SubprocessError as error:
        if "status 137" in str(error) or "memory" in str(error):
            return math.nan, math.nan
        raise
    return score(graph, k, labels).ncut, cost.seconds


def entry(graph: Graph, k: int) -> str:
    return f"{graph.digest}/release-{k}"


def measure(graph: Graph, k: int) -> tuple[float, float]:
    return cache.value(entry(graph, k), lambda: run(graph, k))


def ncut(graph: Graph, k: int) -> Optional[float]:
    """None unless the run is in the cache already."""
    return measure(graph, k)[0] if (CACHE / entry(graph, k)).exists() else None
