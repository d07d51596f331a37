"""What the release's command wrote, today's reads, and writes in the same form.

Usage: files.py RELEASE_COMMAND TODAYS_COMMAND, in an empty folder.
"""

import csv
import json
import math
import re
import subprocess
import sys
import traceback

RELEASE, TODAY = sys.argv[1:]
ODD_IDS = ["=1+1", "'=2", "''@3", "+3", "-4+5", "-6", 'a,"b"', "#tag", "% x", " padded ", "'plain",
           "two\nlines", "tab\there", "a;b", "a|b", "{x}", "Zoë", "007", "1e3", "9007199254740993"]
WIDE_IDS = ["＝1", "＠2"]  # the release wrote these bare
GRAPH = ["edges.csv", "groups.csv"]


def run(command, *arguments, status=0):
    done = subprocess.run([command, *arguments], capture_output=True, text=True)
    assert done.returncode == status, f"{command} {arguments}: {done.returncode}\n{done.stderr}"
    return done.stdout


def report(command, *arguments, status=0):
    run(command, *arguments, "--report", "report.json", status=status)
    with open("report.json", encoding="utf-8") as file:
        return json.load(file)


def rows(name):
    with open(name, newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


def save(name, table):
    with open(name, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(table)


def make_inputs(odd_ids):
    """A planted graph with odd ids, nodes of unknown group and one with no edge; and a table.

    The groups' sizes are coprime, so no labels mirror them exactly, and worst_group is never null.
    """
    run(RELEASE, "generate", *GRAPH, "-n", "120", "-k", "3", "--degree", "12")
    ids = {str(i): odd_ids[i] if i < len(odd_ids) else f"p{i}" for i in range(120)}
    edges, groups = (rows(name)[1:] for name in GRAPH)
    groups[-1][1] = groups[-2][1] = "NA"
    save("edges.csv", [("source", "target")] + [(ids[a], ids[b]) for a, b in edges])
    save("groups.csv", [("id", "group")] + [(ids[i], g) for i, g in groups] + [("alone", "0")])
    save("table.csv", [("sex", "x", "y")] + [(i % 2, i * 7 % 61, i * i % 13) for i in range(61)])


def close(a, b, tolerance):
    return len(a) == len(b) and all(math.isclose(x, y, abs_tol=tolerance) for x, y in zip(a, b))


def labels_are_audited_alike():
    make_inputs(ODD_IDS + WIDE_IDS)
    for options in [], ["--largest-component"]:
        old = report(RELEASE, "cluster", *GRAPH, "-k", "3", "-o", "labels.csv", *options)
        new = report(TODAY, "audit", *GRAPH, "labels.csv", "--truth", "labels.csv")
        assert new["error_rate"] == 0
        for key in "nodes", "edges", "cluster_names", "cluster_sizes", "group_counts":
            assert new[key] == old[key], f"{key} was {old[key]} and is {new[key]}"
        for key in "ncut", "proportionality", "average_balance":
            assert close([new[key]], [old[key]], 1e-12), f"{key} was {old[key]} and is {new[key]}"


def labels_and_embedding_keep_their_form():
    make_inputs(ODD_IDS)
    for command, name in (RELEASE, "old"), (TODAY, "new"):
        run(command, "cluster", *GRAPH, "-k", "3", "--largest-component", "-o", f"{name}.labels",
            "--embedding", f"{name}.embedding")
    old, new = rows("old.labels"), rows("new.labels")
    assert old[0] == new[0] and [row[0] for row in old] == [row[0] for row in new]
    assert {row[1] for row in old} == {row[1] for row in new}
    old, new = rows("old.embedding"), rows("new.embedding")
    assert old[0] == new[0] and [row[0] for row in old] == [row[0] for row in new]
    assert old[-1] == new[-1] == ["alone", "", "", ""]
    for j in 1, 2, 3:  # an eigenvector's sign is free
        x, y = ([float(row[j]) for row in table[1:-1]] for table in (old, new))
        assert close(x, y, 1e-6) or close(x, [-value for value in y], 1e-6), f"column x{j} differs"


def kind(value):
    return "number" if type(value) in (int, float) else type(value).__name__


def changes(old, new, path):
    """Each place where `new` lacks a key of `old`, or holds another type."""
    if kind(old) != kind(new):
        yield f"{path} was {kind(old)} and is {kind(new)}"
    elif isinstance(old, dict):
        for key in old:
            if key in new:
                yield from changes(old[key], new[key], f"{path}.{key}")
            else:
                yield f"{path}.{key} is gone"
    elif isinstance(old, list) and old:
        if not new:
            yield f"{path} is now empty"
        for item in new:
            yield from changes(old[0], item, f"{path}[]")


def report_keeps_its_keys_and_types():
    make_inputs(ODD_IDS)
    run(RELEASE, "cluster", *GRAPH, "-k", "3", "-o", "labels.csv")
    for status, *arguments in [
            (0, "cluster", *GRAPH, "-k", "3", "--truth", "labels.csv"),
            (0, "cluster", *GRAPH, "-k", "2", "--method", "rw", "--rounding", "kmeans"),
            (3, "cluster", *GRAPH, "-k", "3", "--min-size", "100", "--proportionality", "off"),
            (0, "cluster", "--table", "table.csv", "--group-column", "sex", "-k", "2"),
            (0, "audit", *GRAPH, "labels.csv")]:
        old, new = (report(command, *arguments, status=status) for command in (RELEASE, TODAY))
        found = sorted(set(changes(old, new, "report")))
        assert not found, f"{arguments}: {found}"
        assert new["report_version"] == old["report_version"]


def help_keeps_every_option():
    for command in "cluster", "audit", "generate":
        old, new = (set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", run(program, command, "--help")))
                    for program in (RELEASE, TODAY))
        assert old and old <= new, f"{command} has lost {old - new}"


for test in (labels_are_audited_alike, labels_and_embedding_keep_their_form,
             report_keeps_its_keys_and_types, help_keeps_every_option):
    try:
        test()
        print("ok", test.__name__)
    except Exception:
        print(traceback.format_exc() + "FAIL", test.__name__)
