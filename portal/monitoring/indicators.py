"""What a trigger can watch. The plan, the checks and the report all work from `INDICATORS`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from portal.funding.measures import MEASURES
from portal.monitoring.positions import Position
from scoring.bureaus.meanings import NAMES, meaning_of, out_of_100
from scoring.explanation.plain_words import percent, quantity
from scoring.facts import Provider
from scoring.rules.variables import VARIABLES, Unit
from scoring.wording import number, pounds


@dataclass(frozen=True, slots=True, kw_only=True)
class Indicator:
    label: str
    meaning: str
    #: Gives None where it is unknown.
    read: Callable[[Position], float | None]
    #: How to write a company's value, and how to write a trigger's level.
    show: Callable[[float], str]
    show_level: Callable[[float], str]
    higher_is_worse: bool
    #: What to type for a level.
    hint: str
    lowest: float = -1e15
    highest: float = 1e15
    is_whole: bool = False
    #: Its value in the previous accounts. With this, a trigger can be a fall as well as a level.
    read_previous: Callable[[Position], float | None] | None = None
    #: The prepared figure that it is, where it is one.
    figure: str = ""
    why_unknown: str = "Its accounts do not give the figures."
    #: Set where it is somebody else's score, which has a date of its own and owes nothing to our accounts.
    provider: Provider | None = None
    #: A caution then bears on it.
    is_our_score: bool = False
    #: It belongs to the scheme as a whole, and to no one company.
    is_of_scheme: bool = False

    @property
    def noun(self) -> str:
        """The label, within a sentence."""
        return NAMES[self.provider] if self.provider else self.label.lower()


def _variable(name: str) -> Callable[[Position], float | None]:
    return lambda position: VARIABLES[name].expression.evaluate(position.figures)


def _money(name: str) -> Indicator:
    variable = VARIABLES[name]
    return Indicator(
        label=variable.label,
        meaning=variable.meaning,
        figure=name,
        read=_variable(name),
        read_previous=lambda position: variable.expression.evaluate(position.previous_figures),
        show=pounds,
        show_level=pounds,
        higher_is_worse=False,
        hint="A percentage for a fall, such as 25. Whole pounds for an amount, such as 500,000.",
        is_whole=True,
    )


def _band(value: float) -> str:
    return f"band {value:.0f}"


def _percentage(value: float) -> str:
    return f"{number(value)}%"


def _outside(provider: Provider, meaning: str) -> Indicator:
    def read(position: Position) -> float | None:
        score = position.outside.get(provider)
        level = meaning_of(score).level if score else None
        return level * 100 if level and provider == Provider.PPF else level

    name = NAMES[provider]
    return Indicator(
        label=name[0].upper() + name[1:],
        meaning=f"The latest recorded. {meaning}",
        read=read,
        show=out_of_100,
        show_level=number,
        higher_is_worse=False,
        hint="A score from 1 to 100. Lower is worse.",
        lowest=1,
        highest=100,
        is_whole=True,
        why_unknown="None has been recorded.",
        provider=provider,
    )


def _of_scheme(key: str) -> Indicator:
    measure = MEASURES[key]
    return Indicator(
        label=measure.label,
        meaning=f"For the scheme as a whole. {measure.meaning}",
        read=lambda position: position.funding.comparisons[key].value if position.funding else None,
        show=lambda value: f"{value:,.1f}{measure.unit}",
        show_level=lambda value: f"{number(value)}{measure.unit}",
        higher_is_worse=True,
        hint=measure.hint,
        lowest=0.01,  # A surplus reads as nil, which must breach nothing.
        why_unknown="No valuation has been recorded.",
        is_of_scheme=True,
    )


EVENTS = "events"
_GRADES = ("note", "amber", "red")

#: The keys are stored, so they never change.
INDICATORS: Mapping[str, Indicator] = {
    "score": Indicator(
        label="Score",
        meaning="The chance of insolvency within a year.",
        read=lambda position: None if position.probability is None else position.probability * 100,
        show=lambda value: percent(value / 100),
        show_level=_percentage,
        higher_is_worse=True,
        hint="In per cent: 1 is a 1 in 100 chance.",
        lowest=0,
        highest=100,
        is_our_score=True,
        why_unknown="It has no score.",
    ),
    "band": Indicator(
        label="Band",
        meaning="From 1, the strongest, to 10, the weakest.",
        read=lambda position: position.band,
        show=_band,
        show_level=_band,
        higher_is_worse=True,
        hint="A band from 1 to 10.",
        lowest=1,
        highest=10,
        is_whole=True,
        is_our_score=True,
        why_unknown="It has no score.",
    ),
    "cash": _money("cash"),
    "profit": _money("pre_tax_profit"),
    "net_worth": _money("net_worth"),
    "gearing": Indicator(
        label=VARIABLES["equity_gearing"].label,
        meaning=f"{VARIABLES['equity_gearing'].meaning} The lower it is, the more it owes.",
        read=_variable("equity_gearing"),
        show=lambda value: quantity(value, Unit.PERCENT),
        show_level=_percentage,
        higher_is_worse=False,
        hint="In per cent, such as 20.",
        highest=100,
    ),
    "creditor_days": Indicator(
        label=VARIABLES["creditor_days"].label,
        meaning=VARIABLES["creditor_days"].meaning,
        read=_variable("creditor_days"),
        show=lambda value: quantity(value, Unit.DAYS),
        show_level=lambda value: f"{number(value)} days",
        higher_is_worse=True,
        hint="In days, such as 45.",
        lowest=0,
    ),
    EVENTS: Indicator(
        label="Events",
        meaning="The worst that still stands, such as a petition. An owner's red events count too.",
        read=lambda position: max((_GRADES.index(each.severity) for each in position.events), default=0),
        show=lambda value: f"the worst is {_GRADES[int(value)]}" if value else "none recorded",
        show_level=lambda value: f"{_GRADES[int(value)]} event",
        higher_is_worse=True,
        hint="1 for an amber event, and 2 for a red one.",
        lowest=1,
        highest=2,
        is_whole=True,
    ),
    "ppf_score": replace(
        _outside(Provider.PPF, "The PPF's own figure for the chance of insolvency within a year."),
        show=lambda value: percent(value / 100),
        show_level=_percentage,
        higher_is_worse=True,
        hint="In per cent: 1 is a 1 in 100 chance.",
        lowest=0,
        is_whole=False,
    ),
    "dnb_score": _outside(Provider.DNB_FAILURE, "Risk indicator 3 is 50 or lower, and 4 is 10 or lower."),
    "creditsafe_score": _outside(Provider.CREDITSAFE, "Band C is 50 or lower, and band D is 29 or lower."),
    **{key: _of_scheme(key) for key in MEASURES},
}
