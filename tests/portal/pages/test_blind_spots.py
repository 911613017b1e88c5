"""Wherever a company is shown, so is what may have happened to it unseen."""

from io import BytesIO

import pytest
from openpyxl import load_workbook

from tests.portal.board_paper.steps import REPORT, pages
from tests.portal.drafts.steps import draft_of
from tests.portal.events.steps import read
from tests.portal.events.test_watching import OWN, OWNER, checked  # noqa: F401
from tests.records import accounts, load


@pytest.mark.parametrize("viewer", ["trustee", "admin"])
def test_the_portfolio_tells_of_a_lapse(as_, checked, viewer):  # noqa: F811
    assert "Nobody has" not in read(as_(viewer), "/entities/")
    since = checked(OWN, 9)

    assert f"watching Companies House for Lower since {since}." in read(as_(viewer), "/entities/")
    assert "Lower" not in read(as_("outsider"), "/entities/")


@pytest.mark.parametrize("path", ["/entities/?format=csv", REPORT])
@pytest.mark.parametrize(("reference", "who"), [(OWN, "It"), (OWNER, "Its owner, Upper,")])
def test_downloads_and_papers_tell_of_a_lapse(as_, checked, path, reference, who):  # noqa: F811
    since = checked(reference, 9)
    text = as_("trustee").get(path).getvalue().decode()

    assert f"{who} has not been checked at Companies House since {since}" in text


def test_the_schemes_workbook_tells_of_a_lapse(as_, checked):  # noqa: F811
    since = checked(OWN, 9)
    book = load_workbook(BytesIO(as_("trustee").get("/schemes/ALPHA/workbook.xlsx").content))

    assert any(f"since {since}" in str(row[-1]) for row in book["Companies"].values if OWN in row)


def test_the_portfolio_and_the_paper_say_where_nothing_watches(as_):
    for text in (read(as_("trustee"), "/entities/"), read(as_("trustee"), REPORT), " ".join(pages())):
        assert "registers are not being watched" in text


@pytest.fixture
def owned(people):
    load(
        entities=[
            {"reference": "APEX", "name": "Apex"},
            {"reference": "MIDDLE", "parent": "APEX"},
            {"reference": "SISTER", "name": "Sibling", "parent": "APEX"},
            {"reference": "MILL", "parent": "MIDDLE"},
        ],
        accounts=[accounts("APEX", consolidated=True), accounts("SISTER")],
    )


def test_an_owners_waiting_accounts_are_told_with_its_subsidiary(as_, owned):
    draft = draft_of(reference="APEX", name="Apex", consolidated=True)
    company = read(as_("trustee"), "/entities/MILL/")

    assert "Its owner, Apex, has new accounts that are being checked." in company
    assert "this page may be behind" in company
    assert f"/drafts/{draft.pk}/" not in company
    assert f"/drafts/{draft.pk}/" in read(as_("admin"), "/entities/MILL/")
    for viewer, path in (("trustee", "/schemes/ALPHA/"), ("trustee", REPORT), ("admin", "/")):
        page = read(as_(viewer), path)
        assert "Apex (owner of Millrace Paper)" in page
        assert "/entities/APEX/" not in page
    assert "Millrace Paper had an owner with unscored accounts." in pages()[0]
    assert "Apex" not in read(as_("outsider"), "/schemes/BETA/")


@pytest.mark.parametrize("whose", [{"reference": "SISTER"}, {"reference": "APEX", "ended": 2500}])
def test_a_sisters_or_an_owners_old_accounts_are_not(as_, owned, whose):
    draft_of(**whose)

    assert "being checked" not in read(as_("trustee"), "/entities/MILL/")
