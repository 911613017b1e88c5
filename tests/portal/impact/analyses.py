"""Analyses for tests."""

from portal.impact import jobs
from portal.impact.models import Analysis
from schemes.month_ends import uk_today
from scoring import load_levy_year, load_model
from scoring.impact.sides import Side
from scoring.levy import Options
from tests.records import load


def side(model="dnb-consultation", year="2019-20", *, own_months=False, **options):
    terms = load_levy_year(year)
    if not own_months:
        terms = terms.moved_to(uk_today().year + (uk_today().month > 3))
    return Side(load_model(model), terms, Options(**options))


def started(before=None, after=None):
    return jobs.create(before or side("experian-2019"), after or side(year="2021-22"))


def finish(analysis):
    while jobs.run_next_slice():
        pass
    return Analysis.objects.get(pk=analysis.pk)


def finished(before=None, after=None):
    return finish(started(before, after))


def fund_alpha(name="Alpha Scheme"):
    """BETA's figures stay unknown."""
    load(schemes=[{"scheme": "ALPHA", "name": name, "liabilities": 30_000_000, "underfunding": 9_000_000}])
