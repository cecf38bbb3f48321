"""scikit-learn estimators: data to diagrams, and diagrams to vectors, a density or classes.

`n_jobs` means what it does in scikit-learn: None is one thread, unless a joblib context says
otherwise, and -1 is all.
"""

try:
    import sklearn as _  # noqa: F401
except ImportError as error:
    raise ImportError('persiwave.sklearn needs: pip install "persiwave[sklearn]"') from error

from ._cech import CechPersistence
from ._classifier import WaveletClassifier
from ._cubical import CubicalPersistence
from ._density import WaveletDensity
from ._rips import RipsPersistence
from ._summaries import BettiCurve, Entropy, Landscape, PersistenceImage, Silhouette
from ._vectorizer import WaveletVectorizer

__all__ = [
    "BettiCurve",
    "CechPersistence",
    "CubicalPersistence",
    "Entropy",
    "Landscape",
    "PersistenceImage",
    "RipsPersistence",
    "Silhouette",
    "WaveletClassifier",
    "WaveletDensity",
    "WaveletVectorizer",
]

# Pickles then name the public place, so the private modules are free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__
