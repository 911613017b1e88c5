"""From monthly scores to a scheme's levy (Appendix Parts 6 and 7; 2014 consultation 4, 5, 7 and 9)."""

from scoring.levy.estimate import Levy, estimate
from scoring.levy.facts import AssetBacked, Guarantee, Scheme
from scoring.levy.means import MeanScore, mean_scores
from scoring.levy.schemes import Assessor, Options

__all__ = [
    "Assessor",
    "AssetBacked",
    "Guarantee",
    "Levy",
    "MeanScore",
    "Options",
    "Scheme",
    "estimate",
    "mean_scores",
]
