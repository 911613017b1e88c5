"""What could put a score in the wrong band. Sound accounts draw none, so that these stay worth reading."""

import math
from collections.abc import Iterable, Iterator
from datetime import timedelta

from scoring.engine import missing_figures, size_limits
from scoring.engine.counting_accounts import AccountsOn, fresh_until
from scoring.engine.owner_doubts import cautions_on_owners
from scoring.engine.scorecard_choice import Assignment, assign_by_status
from scoring.engine.snapshot import Snapshot, Test
from scoring.facts import FIGURES, Accounts, AccountsType, Entity, Source
from scoring.rules.balance_checks import slip_of_units
from scoring.rules.levy_years import load_levy_year
from scoring.rules.scorecards import Scorecard
from scoring.rules.small_or_full import SMALL_TOTAL_ASSETS, is_too_large
from scoring.rules.working import WRONG_SCORECARD, Caution, CountingSet, Score
from scoring.wording import day, listed, number, pounds

OWNER_INSOLVENT, OLD_ACCOUNTS = "owner_insolvent", "old_accounts"
#: A year's average rate seldom differs from its closing one by more than this.
DOUBTFUL_RATE = 1.15

_LINES = {**FIGURES, "net_worth": FIGURES["shareholders_funds"]}
_ADD = "Ask for them, and have staff add them."
_CHECK = "Have staff check this against the signed accounts."
#: One measure, which nothing holds within limits, has moved the odds this far: a thousandfold.
_RUNAWAY = math.log(1000)
_DORMANT_CODES = ("99999", "74990")
#: In pounds. No business with a pension scheme is this small.
_TINY = 10_000
#: A micro-entity's accounts give a turnover but no profit before tax.
_MICRO_TURNOVER = 1_000_000
#: A period is at most 18 months (Companies Act 2006, section 392), and may gain a week at each end.
_LONGEST_PERIOD = timedelta(days=564)
_WEEK = timedelta(days=7)
_FEWEST_WEEKS = 26
#: A member with less of every summed figure than this hardly moves the sum.
_NOTABLE_SHARE = 0.02
#: Group accounts take in the member's, so cannot be this many times smaller.
_DWARFED = 10


def cautions_on(score: Score, assignment: Assignment | None, snapshot: Snapshot) -> Iterator[Caution]:
    """The most serious first."""
    entity = snapshot.population[score.reference]
    failed = snapshot.lineage(entity).insolvent_owners
    for owner in sorted(failed, key=lambda each: each.insolvent_on or snapshot.on, reverse=True):
        assert owner.insolvent_on is not None
        yield Caution(
            OWNER_INSOLVENT,
            f"Its owner, {owner.label}, became insolvent on {day(owner.insolvent_on)}, "
            "and the score may not show what that means for it.",
            "Ask the company how it is being funded, and take advice now.",
        )
    yield from _going_concern(score, entity, snapshot)
    yield from cautions_on_owners(entity, snapshot)
    if not (assignment and score.contributions and score.latest):
        return
    yield from _exchange_rates(score, snapshot)
    accounts, card = snapshot.accounts(entity), snapshot.model.scorecards[assignment.scorecard]
    if _is_dormant(entity, accounts):
        yield Caution(
            "dormant",
            "It looks like a dormant company with no business, but the scorecards are for trading ones.",
            "Ask who would really pay the scheme, and watch that company.",
        )
    else:
        yield from _holding_company(entity, score.latest.stated)
        yield from _size(score, score.latest, accounts, card)
        yield from _gaps(score, assignment, card)
    yield from _period(score.latest, accounts, card)
    yield from _overruled(entity, score.latest)
    yield from _parent(score, entity, card, snapshot)
    if fresh_until(end := score.latest.stated.period_end) < snapshot.on:
        cause = f"Its accounts are old: they run to {day(end)}, and a newer set should exist."
        yield Caution(OLD_ACCOUNTS, cause, "Ask for it, and ask why if it is late.")


def _going_concern(score: Score, entity: Entity, snapshot: Snapshot) -> Iterator[Caution]:
    doubt = "state a doubt that it can carry on in business, which the score does not reflect."
    action = "Read the going concern note, and take advice now."
    if score.accounts and score.accounts.going_concern_doubt:
        yield Caution("going_concern", f"Its accounts {doubt}", action)
    top = snapshot.population.ultimate_parent(entity)
    latest = snapshot.accounts(top).latest if entity.parent and not snapshot.is_insolvent(top) else None
    if latest and latest.stated.going_concern_doubt:
        cause = f"The accounts of its ultimate parent, {top.label}, {doubt}"
        yield Caution("parent_going_concern", cause, action)


def _exchange_rates(score: Score, snapshot: Snapshot) -> Iterator[Caution]:
    group = score.parent.accounts_of if score.parent else ()
    for whose, references in (("Its accounts", (score.reference,)), ("Its group's accounts", group)):
        if doubtful := snapshot.those(_has_doubtful_rate, references):
            stated = snapshot.accounts(doubtful[0]).sets[0]
            yield Caution(
                WRONG_SCORECARD if stated.rate_error > 2 else "exchange_rate",
                f"{whose} are converted at {rate_beside_reference(stated)}.",
                "Have staff check the rate.",
            )
            return


def _has_doubtful_rate(snapshot: Snapshot, entity: Entity) -> bool:
    return snapshot.accounts(entity).sets[0].rate_error > DOUBTFUL_RATE


def rate_beside_reference(stated: Accounts) -> str:
    rates = stated.exchange_rate or 0, stated.reference_rate or 0
    given, likely = (number(float(f"{each:.4g}")) for each in rates)
    is_inverse = 1 / DOUBTFUL_RATE < math.prod(rates) < DOUBTFUL_RATE
    return (
        f"£{given} per {stated.currency}, which looks {'upside down' if is_inverse else 'wrong'}: "
        f"the European Central Bank's rate was £{likely}"
    )


def _is_dormant(entity: Entity, accounts: AccountsOn) -> bool:
    figures = accounts.figures
    if any(figures.get(name) for name in ("turnover", "employee_remuneration", "trade_creditors")):
        return False
    if entity.sic_code.startswith(_DORMANT_CODES):
        return True
    if figures.get("pre_tax_profit"):
        return False
    latest, *before = accounts.sets
    held = [abs(value) for name, value in figures.items() if name in FIGURES and name != "employees"]
    is_frozen = bool(before) and latest.figures == before[0].figures
    has_no_dealings = figures.get("current_liabilities") == 0 and not figures.get("cash")
    is_idle = (is_frozen or has_no_dealings or figures.get("turnover") == 0) and not figures.get("employees")
    return bool(held) and (max(held) < _TINY or is_idle or figures.get("pre_tax_profit") == 0)


def _holding_company(entity: Entity, stated: Accounts) -> Iterator[Caution]:
    figures = stated.figures
    has_no_trade = not any(figures.get(name) for name in ("turnover", "employee_remuneration", "employees"))
    if (
        has_no_trade
        and (figures.get("other_income") or 0) > 0
        and not (stated.consolidated or entity.not_for_profit)
    ):
        cause = "It has no sales or staff, and seems to live on dividends or interest that could stop."
        yield Caution("holding_company", cause, "Ask for its group's accounts, and have staff add them.")


def _size(score: Score, latest: CountingSet, accounts: AccountsOn, card: Scorecard) -> Iterator[Caution]:
    stated, figures, before = latest.stated, score.figures, accounts.sets[1:2]
    is_small = stated.accounts_type == AccountsType.SMALL and score.scorecard in (6, 7)
    size = _size_of(figures)
    unbounded = {
        term.variable for term in card.terms if not (term.transform or term.bands or term.held_within)
    }
    runaway = [
        each.label.lower()
        for each in score.contributions
        if each.variable in unbounded and abs(each.contribution) > _RUNAWAY
    ]
    if is_small and (is_too_large(stated.figures, latest.exchange_rate) or size > 10 * SMALL_TOTAL_ASSETS):
        cause = f"It is scored as a small company, but its figures run to {pounds(size)}, which is too large."
        yield Caution(
            WRONG_SCORECARD, cause, "Have staff check whether its accounts are full, and add any gaps."
        )
    elif runaway or (is_small and size > 2 * SMALL_TOTAL_ASSETS):
        which = listed(runaway or ["total assets"])
        cause = f"Its scorecard was not made for a company with so great a figure for {which}."
        yield Caution("too_large", cause, "Judge it by its accounts, and not by this score.")
    elif is_small and (blank := _lacking_to_be_full(figures)):
        cause = f"It is scored as a small company, which may be only because no {blank} is recorded."
        yield Caution(
            WRONG_SCORECARD, cause, f"Have staff add the {blank}, and mark the accounts as full if they are."
        )
    is_comparable = before and before[0].currency == stated.currency
    if is_comparable and (slip := slip_of_units(stated.figures, before[0].figures)):
        cause = f"Its figures are at least {slip} than the year before's, so one set may be in thousands."
        yield Caution("units", cause, _CHECK)
    elif 0 < size < max(_TINY, figures.get("employees", 0) * 1000):
        cause = f"Its figures run only to {pounds(size)}, so they may have been entered in thousands."
        yield Caution("units", cause, _CHECK)


def _size_of(figures: missing_figures.Figures) -> float:
    return max(figures.get("turnover", 0), figures.get("total_assets", 0))


def _lacking_to_be_full(figures: missing_figures.Figures) -> str:
    """Accounts with both a turnover and a profit are read as full. This names the one that is blank."""
    if "pre_tax_profit" not in figures:
        return "profit" if figures.get("turnover", 0) > _MICRO_TURNOVER else ""
    return "turnover" if "turnover" not in figures and _size_of(figures) > _MICRO_TURNOVER else ""


def _gaps(score: Score, assignment: Assignment, card: Scorecard) -> Iterator[Caution]:
    names = missing_figures.gaps(score.figures, card)
    if assignment.by_size and (deciding := missing_figures.deciding_gaps(score.figures, assignment.by_size)):
        cause = (
            f"We have no usable figure for {_named([*deciding, *names])}, "
            "so it may be on the wrong scorecard and in a very different band."
        )
        yield Caution(WRONG_SCORECARD, cause, _add(len({*deciding, *names})))
    elif names and (span := _span(score, missing_figures.extremes(score.figures, card, names))):
        cause = f"We have no usable figure for {_named(names)}, so it could be in {span}."
        yield Caution("missing_figures", cause, _add(len(names)))


def _period(latest: CountingSet, accounts: AccountsOn, card: Scorecard) -> Iterator[Caution]:
    """Only income is scaled by the period's length, and the scorecards of small companies read none."""
    if not card.inputs & {"turnover", "pre_tax_profit", "employee_remuneration"}:
        return
    stated, before = latest.stated, accounts.sets[1:2]
    if latest.weeks < _FEWEST_WEEKS or stated.period_end - stated.period_start > _LONGEST_PERIOD:
        cause = f"Its accounts cover {latest.weeks} weeks, which may be a poor guide to a year's trading."
        yield Caution("period", cause, _CHECK)
    elif before and not _follows_on(stated, before[0]):
        cause = (
            f"Its accounts are read as {latest.weeks} weeks, but they end "
            f"{round((stated.period_end - before[0].period_end) / _WEEK)} weeks after the set before, "
            "so its income may be misread."
        )
        yield Caution("period", cause, "Have staff enter the day on which the period began.")


def _follows_on(later: Accounts, earlier: Accounts) -> bool:
    """A gap too long for one period is only a set that is not held."""
    is_adjoining = abs(later.period_start - earlier.period_end) <= 2 * _WEEK
    return is_adjoining or later.period_end - earlier.period_end > _LONGEST_PERIOD


def _overruled(entity: Entity, latest: CountingSet) -> Iterator[Caution]:
    used = latest.stated
    if used.source != Source.CORRECTION or used.filed_on_assumed:
        return
    rivals = (each for each in entity.accounts if each.period_end == used.period_end)
    if any(each.filed_on > used.filed_on and not each.filed_on_assumed for each in rivals):
        cause = "The company has revised its accounts, but the score uses an earlier correction by staff."
        yield Caution("overruled", cause, "Have staff remove the correction if it no longer holds.")


def _parent(score: Score, entity: Entity, card: Scorecard, snapshot: Snapshot) -> Iterator[Caution]:
    top, strength = snapshot.population.ultimate_parent(entity), score.parent
    is_settled = strength is not None and strength.basis in ("status", "insolvent")
    if entity.parent and not (is_settled or snapshot.is_insolvent(top)):
        is_rated = assign_by_status(top, snapshot.model, snapshot.on) is not None
        is_alone = not snapshot.is_in_group(entity)
        if is_alone or not (is_rated or snapshot.accounts(top).latest):
            effect = (
                "it is scored as if it stood alone" if is_alone else "the score may miss the group's weakness"
            )
            cause = f"We hold no group accounts for its ultimate parent, {top.label}, so {effect}."
            yield Caution("parent_accounts", cause, _ADD)
    if not (strength and strength.score) or strength.accounts_of in ((), (entity.reference,)):
        return
    used = strength.score.accounts
    if strength.basis == "summed_accounts":
        yield from _summed(strength.score, strength.accounts_of, entity, snapshot)
    elif used and fresh_until(used.period_end) < snapshot.on:
        cause = f"The group accounts behind its parent strength are old: they run to {day(used.period_end)}."
        yield Caution("old_parent_accounts", cause, "Ask for the latest, and have staff add them.")
    if 0 < (size := _size_of(strength.score.figures)) * _DWARFED < _size_of(score.figures):
        cause = f"Its group's figures run only to {pounds(size)}, far below its own, so may be in thousands."
        yield Caution("parent_units", cause, _CHECK)
    yield from _parents_gaps(score, strength.score, card, snapshot)


def _summed(total: Score, members: tuple[str, ...], entity: Entity, snapshot: Snapshot) -> Iterator[Caution]:
    def others(test: Test) -> list[Entity]:
        return [each for each in snapshot.those(test, members) if each.reference != entity.reference]

    action = "Have staff bring the group's records up to date."
    if failed := others(Snapshot.is_insolvent):
        cause = f"Its parent strength adds in the accounts of {_companies(failed)} insolvent."
        yield Caution("summed_accounts", cause, action, tuple(each.reference for each in failed))

    def is_notable(member: Entity) -> bool:
        figures = snapshot.accounts(member).figures
        return any(abs(value) > _NOTABLE_SHARE * abs(total.figures[name]) for name, value in figures.items())

    if silent := list(filter(is_notable, others(_is_silent))):
        cause = f"Its parent strength adds in old figures from {_companies(silent)} overdue with newer ones."
        yield Caution("silent_members", cause, action, tuple(each.reference for each in silent))


def _is_silent(snapshot: Snapshot, member: Entity) -> bool:
    latest = snapshot.accounts(member).sets[0]
    return fresh_until(latest.period_end) < snapshot.on and not snapshot.is_insolvent(member)


def _parents_gaps(score: Score, parent: Score, card: Scorecard, snapshot: Snapshot) -> Iterator[Caution]:
    assert parent.scorecard is not None
    model = snapshot.model
    names = missing_figures.gaps(parent.figures, parents_card := model.scorecards[parent.scorecard])
    if not names:
        return
    ends = [
        card.apply(
            score.figures
            | {"parent_probability": each, "parent_score": model.scales.parent_strength.score(each)}
        )
        for each in missing_figures.extremes(parent.figures, parents_card, names)
    ]
    is_undecided = missing_figures.deciding_gaps(
        parent.figures, size_limits.non_subsidiary(model.scales.thresholds)
    )
    if span := "a very different band" if is_undecided else _span(score, ends):
        cause = f"We have no usable figure for its group's {_named(names)}, so it could be in {span}."
        yield Caution("parent_figures", cause, _add(len(names)))


def _span(score: Score, others: Iterable[float]) -> str:
    """Such as "any band from 3 to 7". Empty where all are in one band."""
    bands = sorted(map(load_levy_year().band, [score.probability or 0, *others]))
    if bands[0] == bands[-1]:
        return ""
    return (
        f"band {bands[0]} or {bands[-1]}"
        if bands[-1] == bands[0] + 1
        else f"any band from {bands[0]} to {bands[-1]}"
    )


def _named(figures: list[str]) -> str:
    return listed(list(dict.fromkeys(_LINES[name].lower() for name in figures)), "or")


def _add(count: int) -> str:
    return "Find it in the accounts or ask the company, and have staff add it." if count == 1 else _ADD


def _companies(members: list[Entity]) -> str:
    return "a group company that is" if len(members) == 1 else f"{len(members)} group companies that are"
