import csv
import io
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from schemes.events.kinds import KINDS
from scoring.wording import day
from tests.portal.events.steps import befall, read
from tests.records import accounts, current, days_ago, load

REASSURING = re.compile(r"risk-(low|moderate)|(low|moderate) risk|1 in \d")
ABOUT_BANK = [f"/entities/BANK/{each}" for each in ("", "what-if/", "headroom/", "models/", "outside/")]


def test_an_owners_petition_stands_above_the_unaltered_score_with_why_and_what_to_ask(as_):
    before = current("MILL")
    befall("TOP", "winding_up_petition", "A supplier petitioned.")
    kind, page = KINDS["winding_up_petition"], read(as_("employer"), "/entities/MILL/")
    above, below = page.split('aria-label="Current score"')

    for text in ("its owner, Topmost Holdings", "A supplier petitioned."):
        assert text in above
    assert day(days_ago(3)) in above
    assert all(text in below for text in (kind.why, kind.ask, "Take professional advice now"))
    assert "take no comfort" in below
    assert current("MILL").pk == before.pk


@pytest.mark.parametrize("kind", ["winding_up_petition", "dissolved"])
@pytest.mark.parametrize("path", [*ABOUT_BANK, "/entities/?q=BANK"])
def test_a_strong_score_does_not_reassure_under_a_red_event(as_, kind, path):
    trustee = as_("trustee")
    befall("BANK", kind)
    page = read(trustee, path)

    assert KINDS[kind].title in page
    assert not REASSURING.search(page)


def test_a_dissolved_company_has_no_score_on_its_pages_or_in_downloads(as_):
    befall("BANK", "dissolved")
    trustee = as_("trustee")
    [row] = csv.DictReader(io.StringIO(read(trustee, "/entities/?q=BANK&format=csv").lstrip("\ufeff")))

    for path in ABOUT_BANK:
        assert "It was dissolved on" in read(trustee, path)
        assert "Band " not in read(trustee, path)
    assert (row["Score (not official), from 0 to 1"], row["Band"]) == ("", "")
    assert "no longer exists" in row["Concerns"]
    assert "Riverbank" in read(trustee, "/entities/?band=none")
    strongest = read(trustee, "/entities/?order=strongest")
    assert strongest.index("Millrace") < strongest.index("Riverbank")


def test_an_owners_dissolution_is_not_the_subsidiarys(as_):
    befall("TOP", "dissolved")
    page = read(as_("trustee"), "/entities/MILL/")

    assert "Dissolved: its owner" in page
    assert "It was dissolved on" not in page


@pytest.mark.parametrize(("kind", "style"), [("moratorium", "urgent"), ("accounts_late", "warning")])
def test_a_red_event_is_urgent_and_an_amber_one_needs_attention(as_, kind, style):
    befall("BANK", kind)

    assert f'concern-{style}">{KINDS[kind].title}' in read(as_("trustee"), "/schemes/ALPHA/")
    assert KINDS[kind].title in read(as_("trustee"), "/entities/")
    assert ("Red event" in read(as_("admin"), "/")) == (style == "urgent")
    assert KINDS[kind].title not in read(as_("outsider"), "/entities/")


def test_a_withdrawn_event_is_only_in_the_list_and_says_so(as_):
    befall("MILL", "strike_off_proposed", withdrawn_on=days_ago(1), withdrawal="It was stopped.")
    listed = read(as_("trustee"), "/entities/MILL/events/")

    assert "Strike-off" not in read(as_("trustee"), "/entities/MILL/")
    assert "Withdrawn on" in listed
    assert "It was stopped." in listed


@pytest.mark.parametrize("path", ["/", "/entities/", "/schemes/ALPHA/", "/entities/MILL/events/"])
def test_queries_do_not_grow_with_events(as_, path, django_assert_num_queries):
    admin = as_("admin")
    befall("TOP", "moratorium")
    read(admin, path)
    with CaptureQueriesContext(connection) as few:
        read(admin, path)
    count, more = len(few), ["A", "B", "C"]
    load(
        entities=[{"reference": each, "parent": "TOP"} for each in more],
        accounts=[accounts(each) for each in more],
        employers=[{"scheme": "ALPHA", "reference": each} for each in more],
    )
    for each in (*more, "MILL", "TOP"):
        befall(each, "winding_up_petition")
        befall(each, "new_charge")

    with django_assert_num_queries(count):
        read(admin, path)
