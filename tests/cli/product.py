"""Runs the command for the tests that are written in Python."""
import csv
import io
import json
import os
import shlex
import subprocess

COMMAND = shlex.split(os.environ.get("RUNNER", "")) + [os.environ["FAIRSMW"]]


def seeds(default):
    first, last = os.environ.get("FAIRSMW_SEEDS", default).split("-")
    return range(int(first), int(last))


def expect(got, wanted, what):
    if got != wanted:
        raise AssertionError(f"{what}: got {got!r}, not {wanted!r}")


def run(*arguments):
    """Returns the report, with the ids of the labels if there are any."""
    done = subprocess.run(COMMAND + [*arguments, "--report", "report.json", "--threads", "1"],
                          capture_output=True, encoding="utf-8")
    if done.returncode not in (0, 3):
        raise AssertionError(f"{shlex.join(arguments)}: {done.stderr}")
    with open("report.json", encoding="utf-8") as file:
        report = json.load(file)
    report["ids"] = [row[0] for row in csv.reader(io.StringIO(done.stdout))][1:]
    return report


def write_singletons(path, ids):
    """Labels that put each node in a cluster of its own, so that an audit tells of each."""
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("id", "cluster"), *((id, i) for i, id in enumerate(ids))])


def check_singletons(report, groups, weights):
    """The weights are by pairs of node numbers, the smaller first. An unknown group is None."""
    degrees = [0.0] * len(groups)
    for pair, weight in weights.items():
        for end in set(pair):
            degrees[end] += weight
    names = report["group_names"]
    expect([names[row.index(1)] if 1 in row else None for row in report["group_counts"]], groups,
           "groups")
    expect(report["edges"], len(weights), "edges")
    expect([round(volume, 9) for volume in report["cluster_volumes"]], degrees, "degrees")
