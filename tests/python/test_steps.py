"""audit and embed."""

import numpy as np
import pytest
from scipy import linalg

from fairsmw import FallsShortWarning, audit, embed
from samples import ncut, planted, scattered

W, GROUPS, HIDDEN = planted()
GIVEN = {"sensitive_features": GROUPS, "affinity": "precomputed"}


def test_audit_scores_each_cluster():
    labels = np.arange(120) // 45
    report = audit(W, labels, **GIVEN)
    assert report.falls_short and report.message and report.proportionality == 0
    assert report.sizes.tolist() == [45, 45, 30] and report.balances.tolist() == [0, 0.5, 0]
    assert report.proportionalities.tolist() == pytest.approx([0, 2 / 3, 0])
    assert report.volumes.tolist() == [W[labels == c].sum() for c in range(3)]
    assert report.ncut == pytest.approx(ncut(W, labels)) == sum(report.cuts / report.volumes)
    assert not audit(W, labels, proportionality=0, **GIVEN).falls_short
    assert audit(W, labels, proportionality=0, min_size=31, **GIVEN).falls_short


@pytest.mark.parametrize("names", [[1, 2], [-1, 0], ["a", "b"], [0.0, 0.6]])
def test_audit_takes_any_labels(names):
    report = audit(W, np.array(names)[HIDDEN], **GIVEN)
    assert report.clusters == names and not report.falls_short


def test_audit_sees_an_empty_cluster_only_if_told_of_it():
    report = audit(W, HIDDEN, n_clusters=3, **GIVEN)
    assert report.sizes.tolist() == [60, 60, 0] and report.falls_short


@pytest.mark.parametrize("labels", [[0, None, *HIDDEN[2:]], [0] + [np.nan] * 119])
def test_audit_needs_every_label(labels):
    with pytest.raises(ValueError, match="node 1 has none"):
        audit(W, labels, **GIVEN)


def test_the_embedding_is_the_papers():
    scale = np.asarray(W.sum(axis=1)) ** -0.5
    G = scale * W.toarray() * scale.T + 2 * np.eye(120)
    F = (GROUPS - GROUPS.mean())[:, None]
    U = G - G @ F @ linalg.solve(F.T @ G @ F, F.T @ G)
    found = embed(W, 3, **GIVEN)
    H = np.asarray(found)
    assert found.eigenvalues == pytest.approx(linalg.eigvalsh(U)[:-4:-1])
    assert np.allclose(U @ H, H * found.eigenvalues, atol=1e-7) and np.allclose(H.T @ H, np.eye(3))


@pytest.mark.parametrize("method", ["sym", "rw", "aff", "sc", "fairsc", "sfairsc"])
def test_all_methods_but_the_plain_one_meet_the_constraint(method):
    H = embed(W, 2, method=method, **GIVEN).vectors
    assert np.allclose((GROUPS - 0.5) @ H, 0, atol=1e-6) == (method != "sc")


def test_the_solvers_options_reach_it():
    graph, groups = scattered(5000)

    def solve(**options):
        return embed(graph, 3, sensitive_features=groups, affinity="precomputed", **options)

    exact, rough = solve(), solve(tol=1e-3, kernel="portable")
    assert exact.residual <= 1e-8 < rough.residual <= 1e-3 and rough.kernel == "portable"
    assert exact.solved_nodes == 5000 and solve(approximate=True).products < exact.products
    with pytest.warns(FallsShortWarning, match="converge"):
        assert "short_of_convergence" in solve(max_products=10).flags
