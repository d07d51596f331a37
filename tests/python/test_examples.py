"""The two scripts beside the package."""

import runpy
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import sparse

FOLDER = Path(__file__).resolve().parents[2] / "examples" / "python"
CLUSTER_CSR = runpy.run_path(str(FOLDER / "cluster_csr.py"))


@pytest.mark.parametrize("groups", [[0.0, 0.6], [0, np.nan], [0, np.inf], [0, 2**32], ["F", "M"]])
def test_cluster_csr_refuses_groups_that_a_cast_would_change(groups):
    with pytest.raises(ValueError, match="whole numbers|convert string"):
        CLUSTER_CSR["cluster"](None, sparse.eye(2), groups, 1)


@pytest.mark.parametrize("groups", [[1.0, -1.0], np.array([1, 9, -1])[::2], ["1", "-1"]])
def test_cluster_csr_takes_whole_numbers_of_any_type(groups):
    assert CLUSTER_CSR["group_numbers"](groups).tobytes() == np.int32([1, -1]).tobytes()


def test_the_plot_is_drawn(tmp_path, capsys):
    pytest.importorskip("matplotlib")
    runpy.run_path(str(FOLDER / "plot.py"))["main"](str(tmp_path / "plot.svg"))
    fair, plain = capsys.readouterr().out.splitlines()
    assert float(fair.split()[0]) >= 0.8 and plain.startswith("True")
    assert "race C" in ElementTree.parse(tmp_path / "plot.svg").getroot().itertext()
