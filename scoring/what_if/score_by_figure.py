"""An entity's score as one line of its accounts varies, worked out quickly enough to be searched.

The curve has steps and turns. But within one `regime` every term only rises or only falls, so the terms at
the two ends of a stretch put limits on every score between them.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from scoring.engine.mortgages import mortgage_figures
from scoring.engine.parent_strength import Parents
from scoring.engine.scorecard_choice import assign, non_subsidiary_scorecard
from scoring.engine.snapshot import Snapshot
from scoring.rules.prepared_figures import add_up, preparation
from scoring.rules.scorecards import Scorecard, Term
from scoring.rules.variables import PARENT_STRENGTH
from scoring.what_if.company_on_date import CompanyOnDate


@dataclass(frozen=True, slots=True)
class _Sum:
    """A scorecard's total, as what stays still and the contributions that move."""

    scorecard: int
    fixed: float
    moving: tuple[float, ...]
    regime: Hashable
    #: Which of the moving terms take a stand-in value.
    replaced: tuple[bool, ...]

    def limits(self, other: "_Sum") -> tuple[float, float]:
        pairs = list(zip(self.moving, other.moving, strict=True))
        return self.fixed + sum(map(min, pairs)), self.fixed + sum(map(max, pairs))


@dataclass(frozen=True, slots=True)
class Point:
    value: float
    own: _Sum
    #: Only where the entity's own accounts are part of its parent strength.
    parent: _Sum | None
    #: The scorecards, the signs of the figures, and each term's band or replacement.
    regime: Hashable

    @property
    def method(self) -> Hashable:
        """The scorecards and the stand-ins. A score can jump where these change."""
        return tuple((each.scorecard, each.replaced) for each in (self.own, self.parent) if each)


class _Adder:
    """Adds up scorecards, working out only once the terms that do not read a moving figure."""

    def __init__(self, cards: Mapping[int, Scorecard], moving: set[str], left_out: frozenset[str]) -> None:
        self._cards = cards
        self._moving = sorted(moving)
        self._left_out = left_out
        self._split: dict[int, tuple[float, list[Term]]] = {}

    def add(self, number: int, figures: Mapping[str, float]) -> _Sum:
        if number not in self._split:
            card = self._cards[number]
            terms = [term for term in card.terms if self._left_out.isdisjoint(term.definition.inputs)]
            moving = [term for term in terms if set(self._moving) & set(term.definition.inputs)]
            still = sum(term.work_out(figures).contribution for term in terms if term not in moving)
            self._split[number] = card.intercept + still, moving
        fixed, moving = self._split[number]
        worked = [term.work_out(figures) for term in moving]
        signs = [_sign(figures.get(name)) for name in self._moving]
        regime = (number, *signs, *((each.replaced, each.band) for each in worked))
        replaced = tuple(each.replaced for each in worked)
        return _Sum(number, fixed, tuple(each.contribution for each in worked), regime, replaced)


class Curves:
    """What the curves of all an entity's figures share. The entity must be scored on its accounts."""

    def __init__(self, case: CompanyOnDate) -> None:
        self.case = case
        accounts = case.snapshot.accounts(case.entity)
        assert accounts.latest is not None
        self.latest = accounts.latest
        self.figures = accounts.figures | mortgage_figures(case.entity, [case.entity], case.on)[0]
        #: What the rest of the group adds, where the entity's own accounts are part of its parent strength.
        self.others: dict[str, float] | None = None
        # Asked for whatever the scorecard, since a change in turnover can lead to one that needs it.
        parent = Parents(case.snapshot).strength(case.entity)
        if case.entity.reference in parent.accounts_of:
            rest = (case.population[each] for each in parent.accounts_of if each != case.entity.reference)
            top = case.population[parent.reference]
            self.others = add_up(case.snapshot.accounts(each).figures for each in rest)
            self.others |= mortgage_figures(top, case.population.group(top), case.on)[0]
        elif parent.score and parent.score.probability is not None:
            self.figures |= self.parent_figures(parent.score.probability)
        # A snapshot of its own, whose figures can be overwritten to ask which scorecard they lead to.
        self._scratch = Snapshot(case.population, case.model, case.on)

    def parent_figures(self, probability: float) -> dict[str, float]:
        rank = self.case.model.scales.parent_strength.score(probability)
        return {"parent_score": rank, "parent_probability": probability}

    def scorecard(self, figures: dict[str, float]) -> int:
        self._scratch.accounts(self.case.entity).figures = figures
        assignment = assign(self._scratch, self.case.entity, self.case.model)
        assert assignment is not None
        return assignment.scorecard


class Curve:
    def __init__(self, curves: Curves, figure: str) -> None:
        self._curves = curves
        self._figure = figure
        self._cards = curves.case.model.scorecards
        latest = curves.latest
        self._stated = {**latest.stated.figures, "weeks": latest.weeks, "exchange_rate": latest.exchange_rate}
        rules = preparation(curves.latest.derives_capital)
        self._moving = {name: each for name, each in rules.items() if figure in each.names()}
        if figure == "employees" and latest.certified_employees is not None:
            self._moving = {}
        self._still = {name: each for name, each in curves.figures.items() if name not in self._moving}
        left_out = frozenset() if curves.others is None else PARENT_STRENGTH
        self._own = _Adder(self._cards, set(self._moving), left_out)
        self._parent = _Adder(self._cards, set(self._moving), frozenset())
        self._parent_terms = {
            number: [term for term in card.terms if left_out.intersection(term.definition.inputs)]
            for number, card in self._cards.items()
        }
        own = curves.case.snapshot.accounts(curves.case.entity).figures
        self._group = add_up([curves.others or {}, {name: own[name] for name in own if name in self._still}])

    def at(self, value: float) -> Point:
        stated = self._stated | {self._figure: value}
        prepared = ((name, expression.evaluate(stated)) for name, expression in self._moving.items())
        moved = {name: amount for name, amount in prepared if amount is not None}
        figures = self._still | moved
        own = self._own.add(self._curves.scorecard(figures), figures)
        parent = None
        if self._parent_terms[own.scorecard]:
            group = self._group | {name: self._group.get(name, 0) + moved[name] for name in moved}
            number, _ = non_subsidiary_scorecard(group, self._curves.case.model.scales.thresholds)
            parent = self._parent.add(number, group)
        return Point(value, own, parent, (_sign(value), own.regime, parent and parent.regime))

    def limits(self, start: Point, end: Point) -> tuple[float, float]:
        """No score between two points of one regime is outside these. For one point, both are its score."""
        low, high = start.own.limits(end.own)
        if start.parent and end.parent:
            card = self._cards[start.parent.scorecard]
            totals = set(start.parent.limits(end.parent))
            parents = [self._curves.parent_figures(card.probability(total)) for total in totals]
            for term in self._parent_terms[start.own.scorecard]:
                ends = [term.work_out(figures).contribution for figures in parents]
                low, high = low + min(ends), high + max(ends)
        card = self._cards[start.own.scorecard]
        return card.probability(low), card.probability(high)


def _sign(value: float | None) -> int | None:
    return None if value is None else (value > 0) - (value < 0)
