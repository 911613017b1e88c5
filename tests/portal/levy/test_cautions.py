from datetime import date

import pytest

from scoring.engine.counting_accounts import fresh_until
from tests.portal.levy.steps import page
from tests.records import accounts, current, days_ago, load

pytestmark = pytest.mark.usefixtures("december")


def test_an_employers_and_a_guarantors_cautions_follow_them_to_the_levy(funded, as_):
    load(
        entities=[
            {"reference": "TOP", "insolvent_on": days_ago(3)},
            *({"reference": each, "parent": "TOP"} for each in ("MILL", "BANK")),
        ],
    )

    shown = page(as_("trustee"))

    assert shown.text.count("Today: Its owner, Topmost Holdings, became insolvent") == 2
    assert shown.context["employers"][0].months[-1].is_cautioned


def test_accounts_that_would_be_old_only_in_months_to_come_draw_no_caution(funded, as_):
    assert fresh_until(current("MILL").accounts_period_end) < date(2027, 3, 31)
    assert 'aria-label="Cautions"' not in page(as_("trustee")).text


def test_a_caution_that_has_since_been_put_right_is_given_with_its_month(funded, as_):
    load(
        employers=[{"scheme": "ALPHA", "reference": "SLOW", "members": 5}],
        accounts=[accounts("SLOW", ended=800, filed=600), accounts("SLOW", ended=435, filed=1)],
    )

    assert "In November 2026: Its accounts are old" in page(as_("trustee")).text
