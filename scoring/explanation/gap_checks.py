"""Data checks for what the accounts do not say, where a scorecard uses a replacement value."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import timedelta

from scoring.engine.counting_accounts import years_before
from scoring.explanation.findings import Finding, Outcome
from scoring.facts import CHANGE_FIGURES, FIGURES, MAY_BE_NEGATIVE, YEARS, Accounts, Entity
from scoring.rules.prepared_figures import prepare
from scoring.rules.variables import VARIABLES, earlier
from scoring.rules.working import Contribution, CountingSet
from scoring.what_if.company_on_date import CompanyOnDate
from scoring.what_if.edits import with_figures
from scoring.wording import day, listed, number, pounds

#: The figures that can say how large an entity is, best first.
_SIZES = ("turnover", "total_assets", "current_assets", "current_liabilities", "fixed_assets")
_GROWTHS = {"had doubled": 2.0, "had not changed": 1.0, "had halved": 0.5}
#: A contribution this much above a typical one adds about a tenth to the risk.
_HARSH = 0.1
_SEND = "and have them added to the portal."


def missing_figures(case: CompanyOnDate, typical: Mapping[str, float]) -> Iterator[Finding]:
    figures = case.score.figures
    gaps = {
        term: names
        for term in _replaced(case)
        if (names := [name for name in _lines(term) if name not in figures])
    }
    if gaps:
        names = _each_once(gaps.values())
        yield Finding(
            kind="missing_figures",
            title="A figure is missing" if len(names) == 1 else f"{len(names)} figures are missing",
            detail=f"The accounts held here leave out {_listed(names)}. {_stand_ins(case, gaps, typical)}",
            worth="That depends on the true figures. These examples use a middling company of its size.",
            outcomes=_with_typical(case, gaps.values(), typical),
            action=f"Look in the notes to the accounts or ask the company for the figures, {_SEND} "
            "If a figure is truly nil, it should be entered as 0.",
            source="Appendix Part 4",
        )


def unusable_figures(case: CompanyOnDate, typical: Mapping[str, float]) -> Iterator[Finding]:
    """Figures that are stated, but which the rules treat as unknown."""
    figures = case.score.figures
    gaps = {}
    for term in _replaced(case):
        lines = _lines(term)
        suspect = [name for name in lines if _is_unusable(name, figures.get(name))]
        if suspect and all(name in figures for name in lines):
            gaps[term] = suspect
    if gaps:
        yield Finding(
            kind="unusable_figures",
            title="A nil or negative figure counts as unknown",
            detail=f"The accounts give nil or less for {_listed(_each_once(gaps.values()))}, "
            f"which this scorecard cannot use. {_stand_ins(case, gaps, typical)}",
            worth="Nothing, if the accounts really say so. "
            "In case they do not, these examples use a middling company of its size.",
            outcomes=_with_typical(case, gaps.values(), typical),
            action="Compare the records with the signed accounts. Look for a blank entered as 0, "
            "or a debt entered with a minus sign.",
            source="Appendix 3.2 and Part 4",
        )


def missing_earlier_accounts(case: CompanyOnDate) -> Iterator[Finding]:
    result = case.score
    read = {name for term in _replaced(case) for name in VARIABLES[term.variable].inputs}
    names = [name for name in CHANGE_FIGURES if earlier(name) in read - result.figures.keys()]
    if not names or result.accounts is None:
        return
    end = result.earlier.stated.period_end if result.earlier else years_before(result.accounts.period_end, 3)
    known = {name: result.figures[name] for name in names if result.figures.get(name, 0) > 0}
    outcomes = tuple(
        Outcome(
            f"If {_listed(known)} {words} in three years",
            case.supposing(_with_earlier(case, {name: value / growth for name, value in known.items()})),
        )
        for words, growth in _GROWTHS.items()
        if known and end.year - 1 in YEARS
    )
    yield Finding(
        kind="earlier_accounts",
        title="Figures from three years before are missing",
        detail=f"The scorecard looks at the change in {_listed(names)} over three years. With no figure "
        f"for the year to about {day(end)}, it uses a stand-in value.",
        worth="That cannot be known without the earlier figures, and it could go either way.",
        outcomes=outcomes,
        action=f"Ask the company for that year's accounts, {_SEND} "
        "If it did not exist then, there is nothing to put right.",
        source="Appendix Table 1, 4.3",
    )


def _replaced(case: CompanyOnDate) -> list[Contribution]:
    return [term for term in case.score.contributions if term.replaced]


def _lines(term: Contribution) -> list[str]:
    """The lines of the latest accounts that a term cannot do without."""
    names = ("shareholders_funds",) if term.variable == "net_worth" else VARIABLES[term.variable].inputs
    return [name for name in names if name in FIGURES and name != "long_term_liabilities"]


def _is_unusable(name: str, value: float | None) -> bool:
    # A loss or a deficit is an ordinary figure, and never the reason for a replacement.
    return value is not None and (value == 0 or (value < 0 and name not in MAY_BE_NEGATIVE))


def _stand_ins(case: CompanyOnDate, terms: Collection[Contribution], typical: Mapping[str, float]) -> str:
    assert case.score.scorecard is not None
    card = case.model.scorecards[case.score.scorecard]
    usual = {term.variable: term.work_out(typical).contribution for term in card.terms}
    text = f"A stand-in value is used for {listed([term.label.lower() for term in terms])}."
    harsh = [term.label.lower() for term in terms if term.contribution - usual[term.variable] > _HARSH]
    if not harsh:
        return text
    which = "That" if len(harsh) == len(terms) else f"For {listed(harsh)}, that"
    return f"{text} {which} is harsh: it scores worse than a middling company would."


def _with_typical(
    case: CompanyOnDate, gaps: Iterable[list[str]], typical: Mapping[str, float]
) -> tuple[Outcome, ...]:
    """Each gap filled on its own, and then all of them together."""
    figures, latest = case.score.figures, case.score.latest
    assert latest is not None
    scale = next((figures[name] / typical[name] for name in _SIZES if figures.get(name, 0) > 0), 1.0)
    groups = [tuple(names) for names in gaps]
    outcomes = []
    for names in dict.fromkeys([*groups, tuple(_each_once(groups))]):
        assumed = {name: min(max(round(float(f"{typical[name] * scale:.2g}")), 1), 1e12) for name in names}
        words = [
            f"{FIGURES[name].lower()} of {pounds(value)}" if name != "employees" else f"{number(value)} staff"
            for name, value in assumed.items()
        ]
        entity = with_figures(case.entity, case.on, _as_stated(assumed, latest))
        outcomes.append(Outcome(f"With {listed(words)}", case.supposing(entity)))
    return tuple(outcomes)


def _with_earlier(case: CompanyOnDate, figures: dict[str, float]) -> Entity:
    held, latest, sets = case.score.earlier, case.score.accounts, case.entity.accounts
    assert latest is not None
    if held:
        filled = replace(held.stated, figures={**held.stated.figures, **_as_stated(figures, held)})
        return replace(case.entity, accounts=tuple(filled if each is held.stated else each for each in sets))
    end = years_before(latest.period_end, 3)
    added = Accounts(period_start=end - timedelta(days=364), period_end=end, filed_on=end, figures=figures)
    return replace(case.entity, accounts=(*sets, added))


def _as_stated(prepared: Mapping[str, float], counting: CountingSet) -> dict[str, float]:
    """From pounds a year, back to the currency and period of a set of accounts."""
    return {
        name: value / prepare({name: 1}, weeks=counting.weeks, exchange_rate=counting.exchange_rate)[name]
        for name, value in prepared.items()
    }


def _each_once(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(name for names in groups for name in names))


def _listed(names: Iterable[str]) -> str:
    return listed([FIGURES[name].lower() for name in names])
