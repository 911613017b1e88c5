import csv
import io

import pytest
from openpyxl import load_workbook

from portal.access.models import Membership
from tests.records import STRUGGLING, accounts, current, load


@pytest.fixture
def adviser(as_, people):
    """A delegate of ALPHA and of GAMMA, which has an old, a weakened and an unscored employer."""
    load(
        entities=[{"reference": "00001234", "name": "=HYPERLINK(1)"}],
        accounts=[
            accounts("00001234", ended=700, filed=500, cash=1_000_000),
            accounts("FALL", ended=400, filed=200),
            accounts("FALL", STRUGGLING, ended=35, filed=2),
        ],
        employers=[{"scheme": "GAMMA", "reference": each} for each in ("00001234", "FALL", "BARE")],
        guarantees=[{"scheme": "BETA", "reference": "MILL"}],
    )
    Membership.objects.create(user=people.delegate, role="delegate", scheme_id="GAMMA")
    return as_("delegate")


def listed(client, query=""):
    return [standing.entity.pk for standing, _ in client.get(f"/entities/?{query}").context["rows"]]


def test_it_spans_the_viewers_schemes_and_no_others(adviser, as_):
    assert set(listed(adviser)) == {"MILL", "BANK", "00001234", "FALL", "BARE"}
    assert "Beta Scheme" not in adviser.get("/entities/").text
    assert listed(as_("employer")) == ["MILL"]


def test_each_filter_keeps_only_what_it_names(adviser):
    expected = {
        "q=millrace": ["MILL"],
        "q=1234": ["00001234"],
        "q=%25": [],
        f"band={current('FALL').band}": ["FALL"],
        "band=none": ["BARE"],
        "movement=weaker": ["FALL"],
        "scorecard=9": ["BANK"],
        "accounts=old": ["00001234"],
        "scorecard=2&accounts=recent": ["FALL"],
        "band=eleven": [],
    }

    assert {query: listed(adviser, query) for query in expected} == expected


def test_each_order_puts_the_unknown_last(adviser):
    weakest = listed(adviser, "order=weakest")

    assert (weakest[0], weakest[-1]) == ("FALL", "BARE")
    assert listed(adviser, "order=strongest") == [*reversed(weakest[:-1]), "BARE"]
    assert listed(adviser, "order=weakened")[0] == "FALL"
    assert listed(adviser, "order=strengthened")[-2:] == ["FALL", "BARE"]
    assert listed(adviser, "order=oldest")[:3] == ["00001234", "MILL", "FALL"]
    assert listed(adviser, "order=scorecard")[-3:] == ["MILL", "BANK", "BARE"]


def test_the_csv_has_the_filtered_rows_and_no_live_formula(adviser):
    content = adviser.get("/entities/?format=csv&accounts=old").content.decode("utf-8-sig")

    [row] = csv.DictReader(io.StringIO(content))
    assert (row["Name"], float(row["Score (not official), from 0 to 1"])) == (
        "'=HYPERLINK(1)",
        current("00001234").probability,
    )


def test_the_workbook_keeps_text_as_text_and_holds_nothing_hidden_from_the_viewer(adviser):
    sheet = load_workbook(io.BytesIO(adviser.get("/entities/?format=xlsx").content)).active

    rows = {row[0].value: row for row in sheet.iter_rows(min_row=2)}
    assert set(rows) == set(listed(adviser))
    assert (rows["00001234"][1].value, rows["00001234"][1].data_type) == ("=HYPERLINK(1)", "s")
    assert (rows["MILL"][2].value, rows["BARE"][3].value) == ("Alpha Scheme", None)
