"""Clusters a made-up table plainly and fairly, and plots who is in each cluster.
Usage: plot.py OUTPUT.svg"""

import sys

import numpy as np
import pandas as pd
from matplotlib import rcParams
from matplotlib.figure import Figure

from fairsmw import FairSpectralClustering, Report, audit


def make_people(n: int = 1000) -> pd.DataFrame:
    """Pay and hours follow sex, and pay and home follow race."""
    random = np.random.default_rng(1)
    sex, race = random.choice(2, n), random.choice(3, n, p=[0.5, 0.3, 0.2])
    home = np.where(random.random(n) < 0.5, race, random.choice(3, n))
    return pd.DataFrame({"sex": np.array(["F", "M"])[sex], "race": np.array(["A", "B", "C"])[race],
                         "age": random.integers(20, 65, n),
                         "pay": random.normal(40000 + 9000 * sex - 4000 * race, 7000),
                         "hours": random.normal(34 + 6 * sex, 4),
                         "home": np.array(["city", "town", "village"])[home]})


def draw(reports: dict[str, Report], path: str) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "",
                     "font.sans-serif": ["DejaVu Sans"]})
    figure = Figure((7.5, 2.6), layout="constrained")
    for axes, (title, report) in zip(figure.subplots(1, 2, sharey=True), reports.items()):
        groups = [f"{attribute} {value}" for attribute, value in report.groups]
        shares = report.counts / report.sizes[:, None]
        whole = report.counts.sum(axis=0) / report.sizes.sum()
        axes.axhspan(0.8, 1.25, color="#e6e6e6")
        for c, ratios in enumerate(shares / whole):
            axes.plot(np.arange(len(groups)) + 0.1 * (c - 2), ratios, "o", markersize=5)
        axes.set_xticks(range(len(groups)), groups)
        axes.set_title(f"{title}: Ncut {report.ncut:.2f}", fontsize=10)
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set_ylabel("share of cluster / of all")
    figure.savefig(path, metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"]))


def main(path: str) -> None:
    frame = make_people()
    X = frame[["age", "pay", "hours", "home"]]

    model = FairSpectralClustering(n_clusters=5)
    labels = model.fit_predict(X, sensitive_features=frame[["sex", "race"]])
    print(model.proportionality_, model.ncut_, np.bincount(labels))

    plain = FairSpectralClustering(n_clusters=5).fit_predict(X)
    report = audit(X, plain, sensitive_features=frame[["sex", "race"]])
    print(report.falls_short, report.message)
    draw({"plain": report, "fair": model.report_}, path)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
