"""Random tables and edge lists, saved in random dialects, must come back whole.

Usage: dialects.py tables|graphs. Weights are sixteenths, so that every sum is exact.
"""
import collections
import random
import sys

from product import check_singletons, expect, run, seeds, write_singletons

# Values that read like titles, comments or delimiters.
WORDS = ["no", "yes", "name", "id", "group", "student", "member", "type", "value", "class", "key",
         "source", "target", "weight", "Süd", "north east", "a,b", "a;b", "x|y", 'the "best"',
         "# 1", "% off", "#tag", "two\nlines", "O'Neil", "{x}"]
TITLES = ["colour", "Größe", "answer", "q1", "q2", "score (%)", "home town", "x", "y", "level"]
NAMES = ["Ann", "Zoë", "Ben Ng", "O'Neil", "Lee, Kim", 'Al "Red"', "# ", "% ", "#", "p", "N-"]


class Dialect:
    def __init__(self, r):
        self.r = r
        self.delimiter = r.choice(",,;\t| ")
        self.padding = " " if self.delimiter in ",;" and r.random() < 0.2 else ""
        self.quoting = r.choice(["needed", "needed", "words", "all"])
        self.mark = "," if self.delimiter in ";\t" and r.random() < 0.5 else "."
        self.line_end = r.choice(["\n", "\n", "\r\n", "\r"])
        self.encoding = r.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"])
        self.has_header = r.random() < 0.6
        self.has_title = self.has_header and r.random() < 0.25
        self.has_gaps = r.random() < 0.3

    def cell(self, value):
        text = str(value).replace(".", self.mark) if isinstance(value, float) else str(value)
        special = self.delimiter + '"\n' + ("#%{" if self.delimiter == " " else "")
        if (self.quoting == "all" or (self.quoting == "words" and isinstance(value, str))
                or any(c in text for c in special) or (not text and self.delimiter == " ")):
            return '"' + text.replace('"', '""') + '"'
        return text

    def save(self, path, titles, rows):
        """Returns what the summary must say of the lines that it adds."""
        lines = ["Survey of the classes in the spring term"] * self.has_title
        added = collections.Counter()
        for row in [titles] * self.has_header + rows:
            if self.has_gaps and self.r.random() < 0.1:
                kind = self.r.choice(["comment", "empty row"])
                lines.append("# checked" if kind == "comment" else "")
                added[kind] += 1
            lines.append((self.delimiter + self.padding).join(map(self.cell, row)))
        text = "\n".join(lines) + self.r.choice(["\n", ""])
        with open(path, "w", encoding=self.encoding, newline=self.line_end) as file:
            file.write(text)
        return [f"{count} {kind}" for kind, count in added.items()] + lines[:self.has_title]


def plain_dialect():
    dialect = Dialect(random.Random(0))
    vars(dialect).update(delimiter=",", padding="", quoting="all", mark=".", encoding="utf-8",
                         has_header=True, has_title=False, has_gaps=False)
    return dialect


def random_ids(r, n):
    numbers = r.choice([list(range(n)), list(range(1, n + 1)), r.sample(range(1000, 9999), n)])
    if r.random() < 0.5:
        r.shuffle(numbers)
    return numbers if r.random() < 0.5 else [r.choice(NAMES) + f"{i}x" for i in numbers]


def random_words(r, n):
    """Each comes at least twice."""
    words = r.sample(WORDS, r.randint(2, 3))
    column = 2 * words + r.choices(words, k=n - 2 * len(words))
    r.shuffle(column)
    return column


def random_numbers(r, n):
    step = r.choice([1, 0.25, 0.0625])
    return [step * r.randint(-20, 60) for _ in range(n - 2)] + [step, step]


def check_accounts(report, path, wanted):
    said = " ".join(m for m in report["notes"] + report["warnings"] if m.startswith(path))
    for text in wanted:
        expect(text in said, True, f"{text!r} in {said!r}")


def try_table(r):
    n = r.randint(6, 40)
    titles = r.sample(TITLES, r.randint(1, 4))
    columns = [r.choice([random_words, random_numbers])(r, n) for _ in titles]
    at = r.randint(0, len(titles))
    titles.insert(at, r.choice(["sex", "team", "Geschlecht"]))
    columns.insert(at, random_words(r, n))
    groups, dialect = columns[at], Dialect(r)
    ids, id_option = range(n), "none"
    if dialect.has_header and r.random() < 0.5:
        ids, id_option, at = random_ids(r, n), "1", at + 1
        titles.insert(0, r.choice(["id", "uid", "StudentNumber"]))
        columns.insert(0, ids)
    rows = list(zip(*columns))
    plain_dialect().save("plain", titles, rows)
    added = dialect.save("table", titles, rows)
    by_name = dialect.has_header and r.random() < 0.5
    told = ["--header", "yes" if dialect.has_header else "no"] if r.random() < 0.3 else []
    got = run("cluster", "--table", "table", "-k", "1", "--neighbors", "3", *told,
              "--group-column", titles[at] if by_name else str(at + 1))
    wanted = run("cluster", "--table", "plain", "-k", "1", "--neighbors", "3", "--header", "yes",
                 "--delimiter", "comma", "--id-column", id_option, "--group-column", str(at + 1))
    expect(got["ids"], list(map(str, ids)), "ids")
    expect(dict(zip(got["group_names"], got["group_sizes"])), collections.Counter(groups), "groups")
    for key in "edges", "cluster_volumes":
        expect(got[key], wanted[key], key)
    check_accounts(got, "table", added)


def try_graph(r):
    n = r.randint(6, 30)
    ids, groups = random_ids(r, n), random_words(r, n)
    pairs = {(i, i + 1) for i in range(n - 1)}
    while len(pairs) < n + 3:
        pairs.add(tuple(sorted(r.sample(range(n), 2))))
    is_weighted = r.random() < 0.5
    weights = {pair: r.randint(1, 200) / 16 if is_weighted else 1 for pair in sorted(pairs)}
    rows = [[ids[end] for end in r.sample(pair, 2)] + [weight] * is_weighted
            for pair, weight in weights.items()]
    r.shuffle(rows)
    ends = r.choice([["source", "target"], ["From", "To"], ["u", "v"], ["Person A", "Person B"]])
    in_graph = Dialect(r).save("graph", ends + ["weight"] * is_weighted, rows)
    titles = r.choice([["id", "group"], ["name", "sex"], ["Nummer", "Geschlecht"]])
    in_groups = Dialect(r).save("groups", titles, list(zip(ids, groups)))
    write_singletons("labels", ids)
    report = run("audit", "graph", "groups", "labels")
    check_singletons(report, groups, weights)
    check_accounts(report, "graph", in_graph + [f"{len(rows)} rows"])
    check_accounts(report, "groups", in_groups)


def main():
    failures = 0
    for seed in seeds("0-150"):
        try:
            {"tables": try_table, "graphs": try_graph}[sys.argv[1]](random.Random(seed))
        except AssertionError as error:
            print(f"seed {seed}: {error}".strip())
            failures += 1
    return failures > 0


if __name__ == "__main__":
    sys.exit(main())
