"""Random rules, saved in random dialects, are refused exactly if they contradict each other.

The lines that the message names must then contradict each other alone. Otherwise an audit of random
labels must pass exactly if the labels keep every rule.
"""
import collections
import random
import re
import subprocess
import sys

from dialects import Dialect, plain_dialect, random_ids
from product import COMMAND, expect, seeds

K = 3


def contradict(rules, n, ceiling):
    """Cluster c is one more node, n + c, that its fixed members are together with."""
    party = list(range(n + K))
    for kind, a, b in rules:
        if kind != "apart":
            old, new = party[a], party[b + n * (kind == "fix")]
            party = [new if p == old else p for p in party]
    return (any(kind == "apart" and party[a] == party[b] for kind, a, b in rules)
            or len(set(party[n:])) < K or max(collections.Counter(party[:n]).values()) > ceiling)


def is_kept(rule, labels):
    kind, a, b = rule
    return labels[a] == b if kind == "fix" else (labels[a] == labels[b]) == (kind == "together")


def random_rule(r, n):
    kind = r.choice(["together", "together", "apart", "fix"])
    return kind, r.randrange(n), r.randrange(K if kind == "fix" else n)


def try_rules(r):
    """Returns the exit status."""
    n = K * r.randint(2, 4)
    ids, labels, ceiling = random_ids(r, n), r.sample(n // K * list(range(K)), n), n // K
    rules = [random_rule(r, n) for _ in range(r.randint(3, 8))]
    if r.random() < 0.3:
        rules = [rule for rule in rules if is_kept(rule, labels)] + [("fix", 0, labels[0])]
    plain = plain_dialect()
    plain.save("graph", ["source", "target"], list(zip(ids, ids[1:])))
    plain.save("groups", ["id", "group"], [(id, i % 2) for i, id in enumerate(ids)])
    plain.save("labels", ["id", "cluster"], list(zip(ids, labels)))
    dialect = Dialect(r)
    dialect.save("rules", ["rule", "id", "other"],
                 [(kind, ids[a], b if kind == "fix" else ids[b]) for kind, a, b in rules])
    done = subprocess.run(COMMAND + ["audit", "graph", "groups", "labels", "--rules", "rules",
                                     "--max-size", str(ceiling), "--proportionality", "off"],
                          capture_output=True, encoding="utf-8")
    all_kept = all(is_kept(rule, labels) for rule in rules)
    expect(done.returncode, 1 if contradict(rules, n, ceiling) else 0 if all_kept else 3,
           done.stderr)
    if done.returncode == 1:
        with open("rules", encoding=dialect.encoding) as file:
            lines = [i for i, row in enumerate(file, 1) if re.match('"?(together|apart|fix)', row)]
        named = [rules[lines.index(int(i))] for i in re.findall(r"\(line (\d+)\)", done.stderr)]
        expect(contradict(named, n, ceiling), True, done.stderr)
    return done.returncode


def main():
    statuses = collections.Counter()
    for seed in seeds("0-150"):
        try:
            statuses[try_rules(random.Random(seed))] += 1
        except AssertionError as error:
            print(f"seed {seed}: {error}".strip())
            statuses["failed"] += 1
    return set(statuses) != {0, 1, 3}


if __name__ == "__main__":
    sys.exit(main())
