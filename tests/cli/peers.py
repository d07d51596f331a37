"""What NetworkX and igraph write must be read as they read it back themselves.

Usage: peers.py networkx|igraph. Weights are sixteenths, so that every sum is exact.
"""
import csv
import math
import random
import sys
import warnings

from product import check_singletons, expect, run, seeds, write_singletons

NAMES = ["Ann", "Zoë", "Ben Ng", "O'Neil", "Lee, Kim", "R&D <1>", "# ", "李", 'Al "Red"']
GROUPS = [["F", "M"], ["north east", "Süd", "a&b", "<5"], [1, 2, 30], [True, False]]


def random_graph(r, is_limited=False):
    """Names, groups, and edges with their weights. Neither reads back a quote in Pajek."""
    n = r.randint(4, 25)
    stems = [name for name in NAMES if not is_limited or not set(name) & set("'\"")]
    names = [r.choice(stems) + f"{i}x" for i in range(n)]
    if r.random() < 0.4:
        names = [str(i) for i in r.sample(range(n), n)]
    kinds = r.choice(GROUPS[:2] if is_limited else GROUPS)
    is_weighted = r.random() < 0.6
    edges = [(r.randrange(n), r.randrange(n), r.randint(1, 99) / 16 if is_weighted else None)
             for _ in range(2 * n)]
    return names, r.choices(kinds, k=n), edges


def through_networkx(r, format, path):
    import networkx as nx
    names, groups, edges = random_graph(r, format == "pajek")
    graph = r.choice([nx.Graph, nx.DiGraph, nx.MultiGraph])()
    for i, (name, group) in enumerate(zip(names, groups)):
        graph.add_node(name, note="x y", **({"team": group} if i == 0 or r.random() < 0.9 else {}))
    for a, b, weight in edges:
        graph.add_edge(names[a], names[b], kind="tie", **({"weight": weight} if weight else {}))
    getattr(nx, "write_" + format)(graph, path)
    back = getattr(nx, "read_" + format)(path)
    number = {name: i for i, name in enumerate(back)}
    return (list(back), [team for _, team in back.nodes(data="team")],
            [(number[a], number[b], w) for a, b, w in back.edges(data="weight", default=1)])


def through_igraph(r, format, path):
    import igraph
    names, groups, edges = random_graph(r, format == "pajek")
    graph = igraph.Graph(len(names), [edge[:2] for edge in edges], directed=r.random() < 0.3)
    key = "id" if format == "pajek" else "name"
    graph.vs[key], graph.vs["team"] = names, groups
    if edges[0][2]:
        graph.es["weight"] = [edge[2] for edge in edges]
    graph.write(path, format=format)
    back = igraph.Graph.Read(path, format=format)
    weights = back.es["weight"] if back.is_weighted() else [1] * back.ecount()
    teams = back.vs["team"] if "team" in back.vs.attributes() else None
    return back.vs[key], teams, [(*e.tuple, w) for e, w in zip(back.es, weights)]


def spelling(value, names):
    """The group that stands for a value, however the file spells a number or a truth."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return None
    spellings = [value] if isinstance(value, str) else [str(value).lower(), str(int(value))]
    return next((name for name in names if name in spellings or name.lower() in spellings), value)


def try_file(r, through, format):
    ids, teams, edges = through(r, format, "graph")
    largest, summed = {}, {}
    for a, b, weight in edges:
        pair = (min(a, b), max(a, b))
        largest[pair] = max(largest.get(pair, 0), weight)
        summed[pair] = summed.get(pair, 0) + weight
    write_singletons("labels", ids)
    if teams:
        expect(run("cluster", "graph", "--group-column", "team", "-k", "1")["ids"], ids, "ids")
        report = run("audit", "graph", "labels", "--group-column", "team")
        check_singletons(report, [spelling(t, report["group_names"]) for t in teams], largest)
    groups = r.choices("ab", k=len(ids))
    with open("groups", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("id", "group"), *r.sample(list(zip(ids, groups)), len(ids))])
    check_singletons(run("audit", "graph", "groups", "labels", "--repeats", "sum"), groups, summed)


def main():
    warnings.simplefilter("ignore")
    through = {"networkx": through_networkx, "igraph": through_igraph}[sys.argv[1]]
    failures = 0
    for format in ["graphml", "gml", "pajek"] + ["gexf"] * (sys.argv[1] == "networkx"):
        for seed in seeds("0-10"):
            try:
                try_file(random.Random(f"{format} {seed}"), through, format)
            except AssertionError as error:
                print(f"{format}, seed {seed}: {error}".strip())
                failures += 1
    return failures > 0


if __name__ == "__main__":
    sys.exit(main())
