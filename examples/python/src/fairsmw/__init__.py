"""Fair spectral clustering: well-connected clusters that each mirror the whole population.

    from fairsmw import FairSpectralClustering

    model = FairSpectralClustering(n_clusters=5)
    labels = model.fit_predict(X, sensitive_features=frame[["sex", "race"]])

`audit` scores anyone's labels, and `embed` gives the fair embedding alone.
"""

from ._estimator import FairSpectralClustering
from ._library import FallsShortWarning
from ._native import VERSION as __version__
from ._results import Embedding, Report
from ._steps import audit, embed

__all__ = ["Embedding", "FairSpectralClustering", "FallsShortWarning", "Report", "__version__",
           "audit", "embed"]
