"""Clusters a graph with the package that is installed in a folder.
Usage: installed.py FOLDER VERSION"""

import sys
from importlib import metadata
from pathlib import Path

import fairsmw
from samples import planted, same_partition

package = Path(fairsmw.__file__).parent
assert package.parent == Path(sys.argv[1])
assert fairsmw.__version__ == metadata.version("fairsmw") == sys.argv[2]
assert all((package / name).exists() for name in ("py.typed", "_native.pyi", "LICENSE"))

W, groups, hidden = planted()
model = fairsmw.FairSpectralClustering(2, affinity="precomputed").fit(W, sensitive_features=groups)
assert same_partition(model.labels_, hidden)
print(f"proportionality {model.proportionality_:.2f}, Ncut {model.ncut_:.3f}")
