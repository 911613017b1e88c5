"""What a data check reports, with each of a score's cautions joined to the finding that says the same."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from scoring.rules.working import Caution, Score

_TITLES = {
    "owner_insolvent": "Its owner is insolvent",
    "going_concern": "Its accounts doubt that it can carry on",
    "exchange_rate": "The exchange rate may be wrong",
    "holding_company": "It may be only a holding company",
    "dormant": "It may be a dormant company",
    "too_large": "It is too large for its scorecard",
    "scorecard": "It may be on the wrong scorecard",
    "units": "The figures may be in the wrong units",
    "missing_figures": "A figure is missing",
    "period": "The length of its accounting period is in doubt",
    "overruled": "A correction hides revised accounts",
    "parent_accounts": "Its parent's group accounts are missing",
    "summed_accounts": "Its parent strength counts an insolvent company",
    "silent_members": "Its parent strength counts old figures",
    "parent_figures": "Its group's figures have gaps",
}
#: By kind of caution, the finding that says all that it does, and more.
_FULLER = {"units": "wrong_units", "old_accounts": "old_accounts", "old_parent_accounts": "parent_accounts"}
_A_GAP = "We have no usable figure"


@dataclass(frozen=True, slots=True)
class Outcome:
    """The engine's score, on an assumption that is spelt out."""

    assumption: str
    score: Score


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    kind: str
    title: str
    detail: str
    #: What putting it right is worth, and how far that can be known.
    worth: str
    outcomes: tuple[Outcome, ...] = ()
    action: str
    source: str


def cautions_first(
    cautions: Iterable[Caution], findings: Iterable[Finding], names: Mapping[str, str]
) -> list[Finding]:
    """One finding for each caution, and then the rest. `names` are as for `Caution.naming`."""
    rest = {each.kind: each for each in findings}
    first = [_joined(each, rest) or _alone(each, names) for each in cautions]
    return [*first, *rest.values()]


def _joined(caution: Caution, rest: dict[str, Finding]) -> Finding | None:
    """Takes the finding that it uses out of `rest`."""
    if caution.kind in _FULLER:
        return rest.pop(_FULLER[caution.kind], None)
    if caution.kind not in ("scorecard", "missing_figures") or not caution.cause.startswith(_A_GAP):
        return None
    if found := rest.pop("missing_figures", None):
        # Its first sentence names the figures, as the caution does.
        return replace(found, detail=f"{caution.cause} {found.detail.partition('. ')[2]}")
    if found := rest.pop("unusable_figures", None):
        return replace(found, detail=f"{caution.cause} {found.detail}")
    return None


def _alone(caution: Caution, names: Mapping[str, str]) -> Finding:
    return Finding(
        kind=caution.kind,
        title=_TITLES.get(caution.kind, "The score may mislead"),
        detail=caution.naming(names).removesuffix(caution.action).rstrip(),
        worth="",
        action=caution.action,
        source="",
    )
