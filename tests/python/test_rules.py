"""Rules, the ceiling and earlier labels."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from fairsmw import FairSpectralClustering, FallsShortWarning, audit
from samples import on_graph, planted, proportionality

W, GROUPS, HIDDEN = planted()
GRAPH = nx.relabel_nodes(nx.from_scipy_sparse_array(W), "p{}".format)


def test_rules_and_sizes_are_kept():
    rules = [("together", 0, 1), ("apart", 2, 4), ("fix", 6, 4), ("fix", 8, 0)]
    labels = on_graph(5, min_size=23, max_size=25).fit_predict(W, sensitive_features=GROUPS,
                                                               rules=rules)
    assert labels[0] == labels[1] and labels[2] != labels[4] and list(labels[[6, 8]]) == [4, 0]
    assert set(np.bincount(labels)) <= {23, 24, 25} and proportionality(GROUPS, labels) >= 0.8


def test_the_commands_rules_file_names_nodes():
    rules = pd.read_csv(io.StringIO("rule,id,other\ntogether,p0,p1\napart,p2,p4\nfix,p6,1\n"))
    for X in (GRAPH, pd.DataFrame({"x": HIDDEN + np.arange(120) / 1e3}, list(GRAPH))):
        labels = FairSpectralClustering(2).fit_predict(X, sensitive_features=GROUPS, rules=rules)
        assert labels[0] == labels[1] and labels[2] != labels[4] and labels[6] == 1


def test_no_rules_are_as_good_as_none():
    assert np.array_equal(on_graph().fit_predict(W, rules=[]), on_graph().fit_predict(W))


@pytest.mark.parametrize("rules, cause", [
    ([("together", "p0", "nobody")], "rule 0 .*no node 'nobody'"),
    ([("fix", "p0", 0), ("fix", "p1", 2)], "rule 1 .*no cluster 2"),
    ([("fix", "p0", 0.5)], "no cluster 0.5"), ([("near", "p0", "p1")], "must be"),
    (("apart", "p0", "p1"), "must be"), ([("apart", "p0")], "must be"), ({"p0": 1}, "a list of"),
    ([("together", "p0", "p1"), ("apart", "p1", "p0")], r"rule 1 \('apart', 'p1', 'p0'\) contra")])
def test_a_bad_rule_is_named(rules, cause):
    with pytest.raises(ValueError, match=cause):
        FairSpectralClustering(2).fit(GRAPH, rules=rules)


@pytest.mark.parametrize("node", [-1, 120, 0.5])
def test_positions_do_not_wrap(node):
    with pytest.raises(ValueError, match="nodes are 0 to 119"):
        on_graph().fit(W, rules=[("apart", 0, node)])


def test_too_low_a_ceiling_is_an_error():
    with pytest.raises(ValueError, match="59"):
        on_graph(max_size=59).fit(W)


def test_rules_that_cannot_all_hold_fall_short():
    ring = [("apart", i, (i + 1) % 5) for i in range(5)]
    with pytest.warns(FallsShortWarning, match=r"rule . \('apart', ., .\) is not met"):
        report = on_graph().fit(W, rules=ring).report_
    assert report.broken_rules == 1 and "short_of_rules" in report.flags


@pytest.mark.parametrize("max_moves, moves", [(0, 0), (None, 2), (5, 5), (120, 10)])
def test_moves_are_limited_and_counted(max_moves, moves):
    previous = HIDDEN.copy()
    previous[::13] ^= 1
    model = on_graph(max_moves=max_moves).fit(W, sensitive_features=GROUPS, previous=previous)
    assert np.sum(model.labels_ != previous) == model.report_.moves == moves


@pytest.mark.parametrize("previous", [
    np.r_[-1, -1, 1 - HIDDEN[2:]], [None, np.nan, *1 - HIDDEN[2:]],
    pd.Series(1 - HIDDEN, list(GRAPH))[:1:-1],
    {"gone": 0, **dict(zip(list(GRAPH)[2:], 1 - HIDDEN[2:]))}])
def test_new_nodes_are_placed_and_clusters_keep_their_numbers(previous):
    labels = FairSpectralClustering(2).fit_predict(GRAPH, sensitive_features=GROUPS,
                                                   previous=previous)
    assert np.array_equal(labels, 1 - HIDDEN)


@pytest.mark.parametrize("previous, cause", [
    (HIDDEN + 1, "no cluster 2"), (HIDDEN * 0.6, "no cluster 0.6"), (HIDDEN[1:], "shape"),
    (pd.Series(HIDDEN), "lacks 120 of its 120")])
def test_bad_earlier_labels_name_the_cause(previous, cause):
    with pytest.raises(ValueError, match=f"previous.*{cause}"):
        FairSpectralClustering(2).fit(GRAPH, previous=previous)


def test_audit_checks_the_same_things():
    names = np.array(["east", "west"])
    report = audit(GRAPH, names[np.r_[HIDDEN[:-1], 0]], max_size=60, previous=names[GROUPS],
                   rules=[("fix", "p0", "east"), ("fix", "p1", "east"), ("apart", "p0", "p2")])
    assert (report.broken_rules, report.moves) == (2, 61)
    assert {"short_of_rules", "short_of_ceiling"} <= report.flags and report.falls_short
