import io
import json
from dataclasses import replace

import pytest
from django.core.management import call_command

from tests.portal.impact.analyses import finished, side
from tests.shared_cases import CASES, needs_shared_cases

FILES = sorted(map(str, (CASES / "population" / "input").glob("*.csv")))


def totals_from_command(model, year):
    out = io.StringIO()
    call_command("levy", *FILES, model=model, levy_year=year, format="json", stdout=out, stderr=io.StringIO())
    return {each["scheme"]: round(each["total"] * 100) for each in json.loads(out.getvalue())}


@needs_shared_cases
def test_levies_are_the_commands_and_the_factor_restores_the_total(db):
    call_command("load", *FILES, stdout=io.StringIO(), stderr=io.StringIO())
    first, second = ("experian-2019", "2019-20"), ("dnb-consultation", "2021-22")
    before, after = side(*first, own_months=True), side(*second, own_months=True)
    analysis = finished(before, after)
    assert dict(analysis.schemes.values_list("scheme", "before")) == totals_from_command(*first)
    assert dict(analysis.schemes.values_list("scheme", "after")) == totals_from_command(*second)

    neutral = analysis.summary.neutral
    factor = after.year.scaling_factor.model_copy(update={"value": neutral.factor})
    rescaled = replace(after, year=after.year.model_copy(update={"scaling_factor": factor}))
    bills = finished(before, rescaled).summary.whole.bills
    assert neutral.capped
    # Each scheme's levy is rounded to the penny.
    assert bills.after == pytest.approx(bills.before, abs=bills.compared / 2)
