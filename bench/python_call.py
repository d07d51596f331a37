"""The Python package's estimator beside the C call that it makes."""

import importlib
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from types import ModuleType

import numpy as np

import graphs
import ours
from report import Report, ms, times
from setting import HERE, optional
from timing import race

SEEDS = range(3)


def installed(folder: Path) -> ModuleType:
    """As pip builds it for a user, but from a copy, so that the checkout stays clean."""
    for module in ("sklearn", "pip", "setuptools", "wheel"):
        optional(module, f"python3-{module}")
    source = shutil.copytree(HERE.parent / "examples" / "python", folder / "source",
                             ignore=shutil.ignore_patterns("build"))
    for name in ("fairsmw.h", "LICENSE"):
        shutil.copy(HERE.parent / name, source)
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps",
                    "--no-build-isolation", "--target", folder / "site", source], check=True)
    sys.path.insert(0, str(folder / "site"))
    return importlib.import_module("fairsmw")


def measure(report: Report) -> None:
    graph, rows, ratios = graphs.named("deezer"), [], []
    words = np.array(["female", "male"], object)[graph.groups]
    with tempfile.TemporaryDirectory() as folder:
        estimator = installed(Path(folder)).FairSpectralClustering
    for k in (2, 8):
        total = np.zeros(3)
        for seed in SEEDS:
            fit = partial(estimator(k, affinity="precomputed", random_state=seed).fit, graph.W)
            total += race(partial(ours.cluster, graph, k, seed=seed),
                          partial(fit, sensitive_features=graph.groups),
                          partial(fit, sensitive_features=words), least=5)
        ratios.append(total[1:].max() / total[0])
        rows.append([k, *map(ms, total / len(SEEDS)), times(ratios[-1])])
    report.table("python", "k | C, ms | Python, groups as numbers | as words | slower over C", rows)
    report.at_most("A call from Python over the C call, on Deezer, at worst", max(ratios), 1.1)
