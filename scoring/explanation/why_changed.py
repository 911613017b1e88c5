"""Why a score moved between two workings."""

from collections.abc import Iterator
from dataclasses import dataclass

from scoring.engine.counting_accounts import fullness, precedence
from scoring.explanation.plain_words import measured
from scoring.explanation.scaled_figures import SCALED, noted, scaled_in
from scoring.facts import CHANGE_FIGURES, Accounts, Source
from scoring.rules.prepared_figures import FIGURE_LABELS
from scoring.rules.score_models import SCORECARD_NAMES
from scoring.rules.variables import PARENT_STRENGTH, VARIABLES, earlier
from scoring.rules.working import Contribution, Sale, Score
from scoring.wording import Money, day, number, pounds

_CORRECTED = "We corrected our record"
#: Named when the scorecard changes, since no variable can then be compared with itself.
_HEADLINE_FIGURES = ("turnover", "pre_tax_profit", "cash", "net_worth")
_LABELS = {
    **{name: label.lower() for name, label in FIGURE_LABELS.items()},
    **{earlier(name): f"{FIGURE_LABELS[name].lower()} three years before" for name in CHANGE_FIGURES},
}


@dataclass(frozen=True, slots=True)
class Share:
    """One variable's part in a move."""

    before: Contribution
    after: Contribution
    #: The change in its contribution.
    points: float
    #: Its share of the change in probability. The shares add up to the whole change.
    amount: float
    #: What happened to it, naming the figures behind it.
    text: str


@dataclass(frozen=True, slots=True)
class Explanation:
    #: What happened to the entity as a whole: new accounts, another scorecard, a rating, insolvency.
    events: tuple[str, ...]
    #: The largest first. There are none unless both scores come from one scorecard of one model.
    shares: tuple[Share, ...]
    #: Nothing happened but that its newest charge grew older.
    is_drift: bool

    def sentences(self, most_shares: int = 3) -> list[str]:
        return [*self.events, *(share.text for share in self.shares[:most_shares])]


def explain_change(before: Score, after: Score, money: Money = pounds) -> Explanation:
    shares = _shares(before, after, money)
    only_age = [share.after.variable for share in shares] == ["mortgage_age"]
    return Explanation(
        events=tuple(_events(before, after, money)),
        shares=shares,
        # A charge that comes or goes shows in the steps; the passing of time does not.
        is_drift=only_age and before.steps == after.steps and before.accounts == after.accounts,
    )


def _is_comparable(before: Score, after: Score) -> bool:
    variables = [[term.variable for term in each.contributions] for each in (before, after)]
    same_card = (before.model, before.scorecard, variables[0]) == (after.model, after.scorecard, variables[1])
    return same_card and bool(variables[0]) and not (before.insolvent_on or after.insolvent_on)


def _shares(before: Score, after: Score, money: Money) -> tuple[Share, ...]:
    if not _is_comparable(before, after) or before.probability is None or after.probability is None:
        return ()
    pairs = list(zip(before.contributions, after.contributions, strict=True))
    points = [new.contribution - old.contribution for old, new in pairs]
    if abs(sum(points)) > 1e-9:
        slope = (after.probability - before.probability) / sum(points)
    else:  # The variables cancel out, so each is valued at the curve's slope here.
        slope = after.probability * (1 - after.probability / after.multiplier)
    shares = [
        Share(old, new, moved, moved * slope, _describe(old, new, before, after, money))
        for (old, new), moved in zip(pairs, points, strict=True)
        if moved
    ]
    return tuple(sorted(shares, key=lambda share: -abs(share.points)))


def _describe(old: Contribution, new: Contribution, before: Score, after: Score, money: Money) -> str:
    was, now = (
        noted(measured(term, money), term.variable in scaled_in(score) & score.figures.keys())
        for term, score in ((old, before), (new, after))
    )
    move = f"moved slightly, and is still {now}" if was == now else f"went from {was} to {now}"
    text = f"{new.label} {move}"
    inputs = VARIABLES[new.variable].inputs
    if inputs != (new.variable,) and (moves := _figure_moves(inputs, before, after, money)):
        text += f" ({'; '.join(moves)})"
    text += f", which {'raised' if new.contribution > old.contribution else 'lowered'} the risk."
    if new.variable in PARENT_STRENGTH and (why := _why_parent_moved(before, after, money)):
        text += f" At the parent: {why}"
    return text


def _why_parent_moved(before: Score, after: Score, money: Money) -> str:
    old, new = before.parent, after.parent
    if not (old and new and old.score and new.score) or old.reference != new.reference:
        return ""
    if old.basis == "insolvent" != new.basis:
        return f"{_CORRECTED}: it is no longer recorded as insolvent."
    if old.basis != new.basis and new.basis not in ("insolvent", "status"):
        return next(step.text for step in after.steps if step.topic == "parent")
    why = explain_change(old.score, new.score, money)
    # Accounts that give way to a rating, an insolvency or a sum have not been corrected.
    is_silent = _same_period(old.score, new.score) or old.accounts_of != new.accounts_of
    said = {*_accounts_events(old.score.accounts, new.score.accounts, "its")} if is_silent else ()
    return " ".join(each for each in why.sentences(most_shares=2) if each not in said)


def _same_period(old: Score, new: Score) -> bool:
    """Whether the accounts behind them differ, if at all, only by a revision or a correction."""
    return bool(old.accounts and new.accounts and old.accounts.period_end >= new.accounts.period_end)


def _figure_moves(names: tuple[str, ...], before: Score, after: Score, money: Money) -> list[str]:
    def shown(name: str, score: Score) -> str:
        if (value := score.figures.get(name)) is None:
            return "unknown"
        amount = number(value) if name == "employees" else money(value)
        return f"{amount} {SCALED}" if name in scaled_in(score) else amount

    return [
        f"{_LABELS[name]} from {shown(name, before)} to {shown(name, after)}"
        for name in names
        if name in _LABELS and shown(name, before) != shown(name, after)
    ]


def is_revision(old: Accounts, new: Accounts) -> bool:
    """Whether `new` is a further set that the company gave for the period, and not our own correction."""
    if new.source == Source.CORRECTION or old.source == Source.CORRECTION:
        return False
    is_later = new.filed_on > old.filed_on and not old.filed_on_assumed
    return is_later or (new.source != old.source and precedence(new) > precedence(old))


def revision_sentence(old: Accounts, new: Accounts, who: str = "The company") -> str:
    how = "supplied fuller" if fullness(new) > fullness(old) else "revised its"
    return f"{who} {how} accounts to {day(new.period_end)}."


def correction_sentence(accounts: Accounts, whose: str = "its") -> str:
    return f"{_CORRECTED} of {whose} accounts to {day(accounts.period_end)}."


def new_sales(before: Score, after: Score) -> list[Sale]:
    """Not an older sale that shows again because a later one has been taken back."""
    known, kept = (
        {(each.reference, each.on, each.buyer) for each in score.sales} for score in (before, after)
    )
    return [
        sale
        for sale in after.sales
        if (sale.reference, sale.on, sale.buyer) not in known
        and not any(
            sold in (sale.reference, after.reference) and on > sale.on and buyer != sale.buyer
            for sold, on, buyer in known - kept
        )
    ]


def is_our_doing(before: Score, after: Score) -> bool:
    """Whether a correction to our records is all that lies between two scores."""
    found = list(causes(before, after))
    return bool(found) and all(each.startswith(_CORRECTED) for each in found)


def _sale_sentence(sale: Sale, reference: str) -> str:
    who = "It" if sale.reference == reference else f"Its owner, {sale.name},"
    if sale.buyer_name is None:
        return f"{who} ceased to have a parent on {day(sale.on)}."
    return f"{who} was sold to {sale.buyer_name} on {day(sale.on)}."


def causes(before: Score, after: Score) -> Iterator[str]:
    """What happened to the entity or to our record of it, without the effect on its figures."""
    if after.insolvent_on and not before.insolvent_on:
        yield f"It became insolvent on {day(after.insolvent_on)}."
    elif before.insolvent_on and not after.insolvent_on:
        yield f"{_CORRECTED}: it is no longer recorded as insolvent."
    if before.model != after.model:
        yield f"The score model changed from {before.model} to {after.model}."
    yield from _accounts_events(before.accounts, after.accounts, "its")
    if before.earlier and after.earlier:
        was, held = before.earlier.stated, after.earlier.stated
        if (was.period_end, was.source) == (held.period_end, held.source) and was.figures != held.figures:
            yield from _accounts_events(was, held, "its")
    yield from _group_events(before, after)
    sales = new_sales(before, after)
    yield from (_sale_sentence(each, after.reference) for each in sales)
    if before.ultimate_parent != after.ultimate_parent and not sales:
        now = (
            f"its ultimate parent is {after.ultimate_parent_name}"
            if after.ultimate_parent
            else "it has no parent"
        )
        yield f"{_CORRECTED} of who owns it, for past dates too: {now}."
    if before.method != after.method and (before.probability != after.probability or after.cautions):
        yield (
            "This is a change of method: the portal has been upgraded, and now reads the same records "
            "differently."
        )


def amendments(before: Score, after: Score) -> Iterator[str]:
    """Of the causes, those that changed figures without a new year's accounts."""
    if before.accounts and after.accounts and before.accounts.period_end == after.accounts.period_end:
        yield from _accounts_events(before.accounts, after.accounts, "its")
    yield from _group_events(before, after)


def _group_events(before: Score, after: Score) -> Iterator[str]:
    """What moved its parent strength. A working holds only the sum of its sisters, so none is named."""
    old, new = before.parent, after.parent
    if not (old and new and old.score and new.score) or old.reference != new.reference:
        return
    is_like_for_like = (before.model, before.method) == (after.model, after.method)
    if old.basis == new.basis == "summed_accounts" and new.accounts_of != (new.reference,):
        if is_like_for_like and _others_moved(before, after):
            yield (
                "Its parent strength comes from the sum of the UK group's accounts, and the figures that "
                "we hold for the other companies in that sum have changed."
            )
    elif (
        old.accounts_of == new.accounts_of
        and _same_period(old.score, new.score)
        and new.score.accounts != after.accounts
    ):
        yield from _accounts_events(old.score.accounts, new.score.accounts, "its parent's")


def _others_moved(before: Score, after: Score) -> bool:
    def others(score: Score, name: str) -> float:
        assert score.parent is not None
        assert score.parent.score is not None
        own = score.figures if score.reference in score.parent.accounts_of else {}
        return score.parent.score.figures.get(name, 0) - own.get(name, 0)

    return any(abs(others(before, name) - others(after, name)) > 0.5 for name in FIGURE_LABELS)


def _accounts_events(old: Accounts | None, new: Accounts | None, whose: str) -> Iterator[str]:
    if old == new:
        return
    if old and (new is None or new.period_end < old.period_end):
        yield f"{_CORRECTED}: {whose} accounts to {day(old.period_end)} no longer count."
    elif new and (old is None or new.period_end > old.period_end):
        yield f"{whose.capitalize()} accounts to {day(new.period_end)} now count."
        if new.source == Source.CORRECTION:
            yield correction_sentence(new, whose)
    elif old and new and is_revision(old, new):
        yield revision_sentence(old, new, "The company" if whose == "its" else "Its parent")
    elif new:
        yield correction_sentence(new, whose)


def _events(before: Score, after: Score, money: Money) -> Iterator[str]:
    yield from causes(before, after)
    if before.scorecard != after.scorecard and after.scorecard:
        why = " ".join(step.text for step in after.steps if step.topic == "scorecard")
        origin = f"moved from scorecard {before.scorecard} to" if before.scorecard else "is scored on"
        yield f"It {origin} scorecard {after.scorecard} ({SCORECARD_NAMES[after.scorecard]}). {why}"
        if before.accounts and (moves := _figure_moves(_HEADLINE_FIGURES, before, after, money)):
            yield f"Its main figures moved: {'; '.join(moves)}."
    elif before.grade != after.grade and before.grade and after.grade:
        yield f"Its rating went from {before.grade} to {after.grade}."
    if after.reason and not before.reason:
        yield after.reason
