"""On random graphs and labels, the report's pieces and weights must be those of NetworkX."""
import math
import random

import networkx

from product import expect, run, seeds


def save(path, header, rows):
    with open(path, "w", encoding="utf-8") as file:
        file.writelines(",".join(map(str, row)) + "\n" for row in [header, *rows])


def is_stranded(graph, node, members):
    others = set(graph[node]) - {node}
    return bool(others) and not others & members


for seed in seeds("0-20"):
    r = random.Random(seed)
    n, k = r.randint(10, 300), r.randint(1, 6)
    graph = networkx.empty_graph(n)
    graph.add_weighted_edges_from((r.randrange(n), r.randrange(n), r.randint(1, 9))
                                  for _ in range(r.randint(5, 4 * n)))
    labels = [i if i < k else r.randrange(k) for i in range(n)]
    save("edges.csv", ("source", "target", "weight"), graph.edges(data="weight"))
    save("groups.csv", ("id", "group"), ((i, "ab"[i % 2]) for i in range(n)))
    save("labels.csv", ("id", "cluster"), enumerate(labels))
    report = run("audit", "edges.csv", "groups.csv", "labels.csv")

    clusters = [{i for i in range(n) if labels[i] == c} for c in range(k)]
    pieces = [[len(piece) for piece in networkx.connected_components(graph.subgraph(members))]
              for members in clusters]
    inside = sum(graph.subgraph(members).size("weight") for members in clusters)
    expect(report["cluster_pieces"], list(map(len, pieces)), f"seed {seed}, pieces")
    expect(report["cluster_largest_pieces"], list(map(max, pieces)), f"seed {seed}, largest")
    expect(report["cluster_stranded_nodes"],
           [sum(is_stranded(graph, i, members) for i in members) for members in clusters],
           f"seed {seed}, stranded")
    assert math.isclose(report["weight_kept"], inside / graph.size("weight")), f"seed {seed}"
    assert math.isclose(sum(report["cluster_cut_shares"]), report["ncut"]), f"seed {seed}"
