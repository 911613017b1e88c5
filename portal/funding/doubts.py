"""Figures in a valuation that could be true, but are more likely to be slips. Each is keyed by its field."""

from collections.abc import Iterable

from schemes.models import Valuation
from scoring.wording import day, pounds, roughly

#: Assets as a share of liabilities. A nought too many or too few takes any usual level outside these.
_USUAL_LEVELS = (0.3, 2.0)
#: Below these, an amount was probably typed in thousands or millions.
_SMALL_LIABILITIES, _SMALL_CONTRIBUTIONS = 250_000, 1_000
#: A year's contributions as a share of liabilities.
_USUAL_CONTRIBUTIONS = (0.0002, 0.3)
#: How many times larger or smaller than in another valuation. Bases differ among themselves.
_JUMP, _JUMP_ACROSS_BASES = 1.5, 2.0


def doubts_about(valuation: Valuation) -> dict[str, str]:
    found = {}
    owed, paid = valuation.liabilities, valuation.yearly_contributions
    if not _USUAL_LEVELS[0] * owed <= valuation.assets <= _USUAL_LEVELS[1] * owed:
        level = valuation.assets / owed
        share = f"{level:.0%}" if level >= 0.01 else "under 1%"
        found["assets"] = f"Assets of {share} of the liabilities are very unusual."
    if owed < _SMALL_LIABILITIES:
        found["liabilities"] = f"Liabilities of {pounds(owed)} look like thousands."
    if paid and paid < max(_SMALL_CONTRIBUTIONS, _USUAL_CONTRIBUTIONS[0] * owed):
        found["yearly_contributions"] = (
            f"Contributions of {pounds(paid)} a year look like thousands or millions."
        )
    elif paid and paid > _USUAL_CONTRIBUTIONS[1] * owed:
        found["yearly_contributions"] = (
            f"Contributions of {roughly(paid)} a year are very large for this scheme."
        )
    return found


def cautions_about(valuation: Valuation) -> list[str]:
    """For wherever its result is shown, since a table is loaded with nobody to ask."""
    return [f"{each} Check the actuary's report." for each in doubts_about(valuation).values()]


def jumps(valuation: Valuation, others: Iterable[Valuation]) -> dict[str, str]:
    """From the nearest in date that is itself believable, on the same basis if there is one."""
    nearest = min(
        (each for each in others if not doubts_about(each)),
        key=lambda each: (each.basis != valuation.basis, abs(each.valued_on - valuation.valued_on)),
        default=None,
    )
    if nearest is None:
        return {}
    most, found = _JUMP if nearest.basis == valuation.basis else _JUMP_ACROSS_BASES, {}
    for name in ("assets", "liabilities"):
        was, now = getattr(nearest, name), getattr(valuation, name)
        if not was / most <= now <= was * most:
            found[name] = (
                f"{roughly(now)} is far from the {roughly(was)} recorded at {day(nearest.valued_on)}."
            )
    return found
