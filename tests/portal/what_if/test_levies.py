import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.levy_estimates.estimates import assess, outlook_year
from schemes.models import Scheme
from tests.portal.what_if.browsing import after, send, url
from tests.records import STRUGGLING, accounts, current, load

WORSE = {f"own-{name}": str(value) for name, value in STRUGGLING.items()}
FUNDING = {"liabilities": 400_000_000, "underfunding": 20_000_000, "structure": "associated_lms"}


@pytest.fixture
def funded(book):
    load(
        schemes=[{"scheme": each, **FUNDING} for each in ("ALPHA", "BETA")],
        accounts=[accounts("SHOP"), accounts("FRIEND", fixed_assets=30_000_000)],
        employers=[{"scheme": "ALPHA", "reference": "SHOP", "members": 300}],
        guarantees=[{"scheme": "ALPHA", "reference": "FRIEND", "realisable_recovery": 4_000_000}],
    )


def effects(response):
    return {each.scheme.pk: each for each in response.context["levies"].shown}


@pytest.mark.parametrize("live", [False, True])
def test_each_side_is_the_levy_with_scores_held_for_a_year(as_, funded, live):
    response = send(as_("trustee"), WORSE, live=live)
    found = assess(Scheme.objects.get(pk="ALPHA"), outlook_year())
    today = {each: current(each).probability for each in found.facts.references}
    was, would_be = (
        found.assessor.levy(found.facts, supposing=scores).total
        for scores in (today, today | {"MILL": after(response).probability})
    )
    effect = effects(response)["ALPHA"]
    assert (effect.before.total, effect.after.total) == (was, would_be)
    assert f"From £{was:,.0f} to £{would_be:,.0f} a year" in response.text
    assert f"£{effect.rise:,.0f} more" in response.text
    assert "The levy is zero today. This is an estimate on the terms of 2021/22" in response.text


def test_a_guarantors_gearing_follows_its_changed_assets(as_, funded):
    effect = effects(send(as_("trustee"), {"own-fixed_assets": "2m"}, reference="FRIEND"))["ALPHA"]
    rises = [
        next(each.gearing_rise for each in levy.guarantees if each.guarantee.reference == "FRIEND")
        for levy in (effect.before, effect.after)
    ]
    assert rises == pytest.approx([4 / 36, 4 / 8])


def test_a_sister_companys_scheme_is_shown_only_to_those_who_may_see_it(as_, funded):
    weak_parent = {"parent-pre_tax_profit": "-9m", "parent-cash": "0"}
    assert list(effects(send(as_("admin"), weak_parent, reference="YARD"))) == ["BETA", "ALPHA"]
    assert list(effects(send(as_("admin"), WORSE))) == ["ALPHA"]
    response = send(as_("trustee"), weak_parent)
    assert list(effects(response)) == ["ALPHA"]
    assert "Beta Scheme" not in response.text


def test_an_employers_own_user_sees_nothing_of_a_scheme(as_, funded):
    response = send(as_("employer"), WORSE)
    assert "would weaken" in response.text
    assert "Alpha Scheme" not in response.text
    assert "for the levy" not in response.text


def test_a_scheme_without_figures_says_what_it_needs(as_):
    response = send(as_("trustee"), WORSE)
    assert effects(response)["ALPHA"].rise is None
    assert "liabilities figure is unknown" in response.text


def test_an_employer_with_no_score_takes_the_average_that_the_levy_page_gives_it(as_, funded):
    load(entities=[{"reference": "NEW"}], employers=[{"scheme": "ALPHA", "reference": "NEW", "members": 9}])
    unscored = effects(send(as_("trustee"), WORSE))["ALPHA"].after.employers[-1]
    assert unscored == assess(Scheme.objects.get(pk="ALPHA"), outlook_year()).levy.employers[-1]
    assert unscored.basis == "blended_average"


def test_the_schemes_shown_are_limited_and_queries_do_not_grow(as_, funded, django_assert_num_queries):
    client = as_("admin")
    client.get(url())
    with CaptureQueriesContext(connection) as few:
        send(client, WORSE, live=True)
    count, more = len(few), [f"S{number}" for number in range(6)]
    load(
        schemes=[{"scheme": each, "name": each, **FUNDING} for each in more],
        accounts=map(accounts, more),
        employers=[{"scheme": x, "reference": each, "members": 5} for x in more for each in (x, "MILL")],
    )
    with django_assert_num_queries(count):
        response = send(client, WORSE, live=True)
    assert len(effects(response)) == 5
    assert "And 2 more schemes" in response.text
