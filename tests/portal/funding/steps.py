"""Scheme ALPHA's employer MILL has £1.5m of profit, £2m of cash and £9m of net worth."""

from portal.funding.indicators import funding_of
from schemes.models import Scheme
from schemes.month_ends import uk_today
from tests.records import days_ago, load


def value(deficit=6_000_000, paid=300_000, ago=100, basis="ongoing", scheme="ALPHA"):
    row = {"scheme": scheme, "valued_on": days_ago(ago), "basis": basis, "yearly_contributions": paid}
    load(valuations=[row | {"assets": 50_000_000 - deficit, "liabilities": 50_000_000}])


def employ(*references):
    load(employers=[{"scheme": "ALPHA", "reference": each, "members": 10} for each in references])


def funding():
    return funding_of(Scheme.objects.get(pk="ALPHA"), uk_today())


def said():
    return " ".join(funding().sentences)


def rows():
    return dict(funding().rows)
