"""The PPF's published insolvency scorecards, as a library with no Django, clock or database.

The names here are its public interface, as in docs/developer/interfaces.md. Its modules may change.
"""

from scoring.engine import score, score_many
from scoring.errors import FactError, ParentCycleError, RulesError, ScoringError
from scoring.facts import (
    Accounts,
    AccountsType,
    Charge,
    Disregard,
    Entity,
    HeadCount,
    HeadCountBasis,
    Ownership,
    Rating,
    RatingKind,
    Source,
    StandardChange,
)
from scoring.facts.population import Population
from scoring.facts.rating_scale import Agency
from scoring.rules.levy_years import DEFAULT_LEVY_YEAR, levy_year_ids, load_levy_year
from scoring.rules.score_models import DEFAULT_MODEL, load_model, model_ids
from scoring.rules.working import Caution, Score

__all__ = [
    "DEFAULT_LEVY_YEAR",
    "DEFAULT_MODEL",
    "Accounts",
    "AccountsType",
    "Agency",
    "Caution",
    "Charge",
    "Disregard",
    "Entity",
    "FactError",
    "HeadCount",
    "HeadCountBasis",
    "Ownership",
    "ParentCycleError",
    "Population",
    "Rating",
    "RatingKind",
    "RulesError",
    "Score",
    "ScoringError",
    "Source",
    "StandardChange",
    "levy_year_ids",
    "load_levy_year",
    "load_model",
    "model_ids",
    "score",
    "score_many",
]
