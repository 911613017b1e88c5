"""Stepwise logistic regression, in which every coefficient must have the sign that makes business sense."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from statsmodels.discrete.discrete_model import Logit
from statsmodels.tools.sm_exceptions import PerfectSeparationError

from scoring.recalibration.predictors import Flags, Predictor

#: Entry is stricter than D&B's 5%, because with some 20 variables to try, one would get in by luck.
TO_ENTER, TO_STAY = 0.01, 0.05
INSOLVENCIES_PER_TERM = 10


@dataclass(frozen=True, slots=True)
class Fit:
    intercept: float
    coefficients: dict[str, float]
    standard_errors: dict[str, float]
    log_likelihood: float


@dataclass(frozen=True, slots=True)
class Selection:
    fit: Fit
    #: Of a likelihood-ratio test of each chosen variable, given the others.
    p_values: dict[str, float]
    #: Why each of the rest is not in the scorecard.
    left_out: dict[str, str]


def select(predictors: Mapping[str, Predictor], failed: Flags) -> Selection:
    search = _Search(predictors, failed)
    chosen, seen = frozenset[str](), set[frozenset[str]]()
    while chosen not in seen:
        seen.add(chosen)
        if entrants := [name for name in predictors if name not in chosen and not search.bar(name, chosen)]:
            chosen |= {max(entrants, key=lambda name: search.merit(name, chosen))}
        weak = [name for name in sorted(chosen) if search.can_go(name, chosen)]
        if weak:
            chosen -= {min(weak, key=lambda name: search.merit(name, chosen))}
    fit = search.fit(chosen)
    assert fit is not None  # No step is taken to a set that cannot be fitted.
    return Selection(
        fit,
        {name: search.p_value(name, chosen) for name in fit.coefficients},
        {
            name: search.bar(name, chosen) or "adds nothing significant"
            for name in predictors
            if name not in chosen
        },
    )


def chi_squared_tail(value: float, freedom: int) -> float:
    """The chance of exceeding a value, by the recurrence that steps up two degrees of freedom at a time."""
    if value <= 0:
        return 1.0
    half = value / 2
    tail = math.erfc(math.sqrt(half)) if freedom % 2 else math.exp(-half)
    for below in range(2 - freedom % 2, freedom, 2):
        tail += math.exp(below / 2 * math.log(half) - half - math.lgamma(below / 2 + 1))
    return tail


class _Search:
    def __init__(self, predictors: Mapping[str, Predictor], failed: Flags) -> None:
        self.predictors = predictors
        self.failed = failed
        self._fits: dict[frozenset[str], Fit | None] = {}

    def bar(self, name: str, chosen: frozenset[str]) -> str | None:
        """What keeps a variable from joining those chosen."""
        if (fit := self.fit(chosen | {name})) is None:
            return "cannot be fitted beside the others"
        if self.p_value(name, chosen) >= TO_ENTER:
            return "adds nothing significant"
        if wrong := self._wrong_signs(fit):
            return "its sign is against business sense" if name in wrong else "would reverse another's sign"
        if (len(chosen) + 1) * INSOLVENCIES_PER_TERM > self.failed.sum():
            return "too few insolvencies for another variable"
        return None

    def can_go(self, name: str, chosen: frozenset[str]) -> bool:
        rest = self.fit(chosen - {name})
        return rest is not None and not self._wrong_signs(rest) and self.p_value(name, chosen) > TO_STAY

    def merit(self, name: str, others: frozenset[str]) -> float:
        """The fall in Akaike's criterion, which still ranks variables whose p-values all round to 0."""
        return self._likelihood_ratio(name, others) - 2 * self.predictors[name].freedom

    def p_value(self, name: str, others: frozenset[str]) -> float:
        return chi_squared_tail(self._likelihood_ratio(name, others), self.predictors[name].freedom)

    def fit(self, names: frozenset[str]) -> Fit | None:
        if names not in self._fits:
            self._fits[names] = self._fit([name for name in self.predictors if name in names])
        return self._fits[names]

    def _likelihood_ratio(self, name: str, others: frozenset[str]) -> float:
        full, rest = self.fit(others | {name}), self.fit(others - {name})
        return 2 * (full.log_likelihood - rest.log_likelihood) if full and rest else 0.0

    def _wrong_signs(self, fit: Fit) -> list[str]:
        return [name for name, value in fit.coefficients.items() if value * self.predictors[name].sign < 0]

    def _fit(self, names: list[str]) -> Fit | None:
        design = np.column_stack([np.ones(self.failed.size), *(self.predictors[n].values for n in names)])
        # Pounds and logarithms differ by more than Newton's method can bear.
        scales = np.sqrt((design**2).mean(axis=0))
        if not scales.all() or np.linalg.cond((scaled := design / scales).T @ scaled) > 1e10:
            return None
        start = [np.log(self.failed.sum() / (~self.failed).sum()), *np.zeros(len(names))]
        try:
            with warnings.catch_warnings(action="ignore"):  # Whether it converged is checked below.
                result = Logit(self.failed, scaled, check_rank=False).fit(start_params=start, disp=False)
                errors, likelihood = result.bse / scales, float(result.llf)
        except (np.linalg.LinAlgError, PerfectSeparationError):
            return None
        if not (result.mle_retvals["converged"] and np.isfinite([*errors, likelihood]).all()):
            return None
        intercept, *coefficients = (result.params / scales).tolist()
        return Fit(
            intercept,
            dict(zip(names, coefficients, strict=True)),
            dict(zip(names, errors[1:].tolist(), strict=True)),
            likelihood,
        )
