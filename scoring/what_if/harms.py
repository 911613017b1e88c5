"""What a change does to a company's power to support its scheme, whatever it does to the score."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from scoring.engine.counting_accounts import AccountsOn
from scoring.facts import Disregard, Entity
from scoring.rules.expressions import Expression, Input
from scoring.rules.prepared_figures import FIGURE_LABELS
from scoring.rules.variables import VARIABLES
from scoring.what_if.edits import Charges, Edits
from scoring.wording import listed, pounds, roughly

DEBTS = VARIABLES["total_liabilities"].expression
#: Catches typed figures that shareholders' funds have not followed.
ASSETS_LESS_DEBTS = Input("total_assets") - DEBTS
#: What it is bad to see fall. The weights are our own, and only put the harms in order.
_FALLS: tuple[tuple[str, Expression, float], ...] = (
    ("net worth", Input("net_worth"), 1),
    ("cash", Input("cash"), 0.8),
    ("turnover", Input("turnover"), 0.6),
    ("profit before tax", Input("pre_tax_profit"), 0.4),
)


@dataclass(frozen=True, slots=True)
class Harm:
    #: A clause, with no full stop.
    text: str
    #: From 0 to 1. The gravest leads.
    gravity: float


@dataclass(frozen=True, slots=True)
class Footing:
    """What a company has, and who has a claim on it ahead of the scheme."""

    #: In pounds and annualised. A figure that is absent is unknown.
    figures: Mapping[str, float]
    #: How many are outstanding, other than to the scheme. None where no register is held.
    charges: int | None
    has_new_charge: bool = False
    #: What the new charge secures, in pounds. No register gives this for the others.
    secured: float | None = None

    @property
    def debts(self) -> float | None:
        return DEBTS.evaluate(self.figures)


def footing(entity: Entity, edits: Edits, on: date) -> Footing:
    """Of the entity with the edits made."""
    accounts = AccountsOn(edits.applied_to(entity, on), on)
    outstanding = sum(
        each.created_on <= on and not (each.satisfied_on and each.satisfied_on <= on)
        for each in entity.charges
        if each.disregard != Disregard.PENSION_SCHEME
    )
    charges = outstanding if entity.charges_known or entity.charges else None
    rate = accounts.latest.exchange_rate if accounts.latest else 1
    return Footing(
        accounts.figures,
        0 if edits.charges == Charges.CLEARED else charges,
        edits.charges == Charges.NEW,
        edits.secured and edits.secured * rate,
    )


def harms(before: Footing, after: Footing, *, is_parent: bool = False) -> Iterator[Harm]:
    whose = "Its parent's" if is_parent else "Its"

    def moved(name: str, expression: Expression, weight: float, way: str = "fall") -> Harm | None:
        was, now = expression.evaluate(before.figures), expression.evaluate(after.figures)
        if was is None or now is None or round(was - now if way == "fall" else now - was) <= 0:
            return None
        share = abs(now - was) / abs(was) if was else 1
        size = f" {_percentage(share)}," if was > 0 and now >= 0 and share < 10 else ""
        text = f"{whose} {name} would {way}{size} from {pounds(was)} to {pounds(now)}"
        if now < 0 <= was and name == "profit before tax":
            text = f"{whose} profit of {roughly(was)} would become a loss of {roughly(-now)}"
        elif now < 0 <= was:
            text = f"{whose} {name} would fall from {roughly(was)} to {roughly(-now)} below zero"
        return Harm(text, min(share, 1) * weight)

    falls = {name: moved(name, expression, weight) for name, expression, weight in _FALLS}
    debts = moved("debts", DEBTS, 0.3, "rise")
    yield from filter(None, (*falls.values(), debts))
    if not falls["net worth"] and (rest := moved("assets less debts", ASSETS_LESS_DEBTS, 0.9)):
        yield rest
    if after.has_new_charge:
        amount = f" for {pounds(after.secured)}" if after.secured else ""
        claim = "have first call on its parent's assets" if is_parent else "rank ahead of the scheme"
        yield Harm(f"A lender would {claim}{amount}", 0.5)
    if lost := [FIGURE_LABELS[name].lower() for name in FIGURE_LABELS if _is_lost(name, before, after)]:
        yield Harm(f"{whose} {listed(lost)} would be unknown, which can hide bad news", 0.35)
    for name, expression, weight in _FALLS:
        if (
            expression.evaluate(before.figures) is None
            and (now := expression.evaluate(after.figures) or 0) < 0
        ):
            yield Harm(f"{whose} {name} would be below nil, at {pounds(now)}", weight)


def _is_lost(name: str, before: Footing, after: Footing) -> bool:
    return name in before.figures and name not in after.figures


def _percentage(share: float) -> str:
    if 0.99 < share < 1:
        return "over 99%"
    return "under 1%" if share < 0.01 else f"{share:.0%}"
