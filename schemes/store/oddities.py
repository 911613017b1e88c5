"""Warnings about accounts that look wrong only beside the company's other accounts."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace

from schemes.selectors.record_types import Values
from scoring.engine.counting_accounts import fullness
from scoring.facts import FIGURES, Source
from scoring.rules.balance_checks import slip_of_units

#: Years of 52 or 53 weeks overlap by a few days when only their ends are given.
_OVERLAP_DAYS = 7


def oddities(new: Values, replaced: Values | None, held: Sequence[Values]) -> Iterator[str]:
    """`held` is the company's other sets, with the one that is `replaced`."""
    if new["source"] == Source.COMPARATIVE:
        return
    end, held = new["period_end"], [each for each in held if each["source"] != Source.COMPARATIVE]
    rivals = (each["source"] for each in held if each["period_end"] == end)
    if new["source"] != Source.CORRECTION and Source.CORRECTION in rivals:
        yield (
            "No score will use these accounts, because staff have corrected this period's. "
            "Check that the correction still holds."
        )
    elif any(_loses_to_fuller(new, each) for each in held if each["period_end"] == end and not replaced):
        yield "No score will use these accounts, because a consolidated or full set is held for the period."
    elif replaced and (lost := _figures_lost(replaced, new)):
        yield f"These accounts replace a set that also gave {', '.join(lost)}."
    if not held:
        return
    nearest = min(held, key=lambda each: abs(each["period_end"] - end))
    if nearest["currency"] == new["currency"] and (slip := slip_of_units(new, nearest)):
        yield f"The figures are at least {slip} than the company's other accounts. Is one set in thousands?"
    overlap = min(end, nearest["period_end"]) - max(new["period_start"], nearest["period_start"])
    if nearest["period_end"] != end and overlap.days > _OVERLAP_DAYS:
        yield "The period overlaps another of the company's. If either is not a year long, give its start."


def _loses_to_fuller(new: Values, rival: Values) -> bool:
    is_less_full = fullness(SimpleNamespace(**new)) < fullness(SimpleNamespace(**rival))
    return is_less_full and new["source"] != Source.CORRECTION


def _figures_lost(old: Values, new: Values) -> list[str]:
    return [label.lower() for name, label in FIGURES.items() if new[name] is None and old[name] is not None]
