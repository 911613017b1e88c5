"""Made-up facts, with only what a test cares about spelt out."""

from datetime import date, timedelta

from scoring import Accounts, Charge, Entity, Population, Rating, load_model, score
from scoring.facts import FIGURES, AccountsType, RatingKind
from scoring.facts.rating_scale import Agency

EXPERIAN, BASELINE, CONSULTATION = MODELS = ("experian-2019", "dnb-baseline", "dnb-consultation")
ON = date(2019, 12, 31)
EMPLOYER, PARENT = "EMPLOYER", "PARENT"


def accounts(year=2018, **facts):
    """A calendar year's accounts, filed the next June. Figures and other fields are both keywords."""
    figures = {name: facts.pop(name) for name in FIGURES if name in facts}
    dates = {
        "period_start": date(year, 1, 1),
        "period_end": date(year, 12, 31),
        "filed_on": date(year + 1, 6, 30),
    }
    return Accounts(figures=figures, **dates | facts)


def small_accounts(year=2018, **facts):
    return accounts(year, accounts_type=AccountsType.SMALL, **facts)


def year_to(period_end, **facts):
    start, filed_on = period_end - timedelta(days=364), period_end + timedelta(days=90)
    return accounts(period_start=start, period_end=period_end, filed_on=filed_on, **facts)


def charge(days_old, **facts):
    return Charge(created_on=ON - timedelta(days=days_old), **facts)


def rating(grade, agency="sp", kind="issuer", rated_on=None):
    return Rating(agency=Agency(agency), rating=grade, kind=RatingKind(kind), rated_on=rated_on)


def entity(reference, *sets, **facts):
    return Entity(reference=reference, accounts=sets, **facts)


def employer(*sets, **facts):
    return entity(EMPLOYER, *sets, **facts)


def subsidiary(*sets, **facts):
    """The employer, and a parent that is rated BBB and files consolidated accounts."""
    parent = entity(PARENT, accounts(consolidated=True), ratings=(rating("BBB"),))
    return employer(*sets, parent=PARENT, **facts), parent


def scored(*entities, model=EXPERIAN, on=ON):
    """The score of the first entity."""
    return score(Population(entities), entities[0].reference, load_model(model), on)


def term(model, scorecard, variable):
    (found,) = (each for each in load_model(model).scorecards[scorecard].terms if each.variable == variable)
    return found


def contribution(result, variable):
    (found,) = (each for each in result.contributions if each.variable == variable)
    return found


def said(result, source=""):
    """What the working says, or the part of it that cites `source`."""
    return " ".join(step.text for step in result.steps if source in step.source)
