import io

import pytest
from openpyxl import load_workbook

from tests.portal.events.steps import befall, note
from tests.portal.what_if.browsing import after, send
from tests.records import current, load
from tests.scoring.workbook.cases import named


def opened(response):
    return load_workbook(io.BytesIO(response.content), data_only=True)


def words(workbook):
    return " ".join(str(cell) for row in workbook["What if"].values for cell in row if cell)


def test_it_starts_from_the_changes_on_screen(as_):
    client = as_("trustee")
    typed = {"own-cash": "100k", "own-charges": "new", "parent-pre_tax_profit": "-40m"}
    workbook = opened(send(client, typed | {"workbook": "1"}))
    assert named(workbook, "cash").value == 100_000
    assert named(workbook, "score").value == pytest.approx(after(send(client, typed)).probability, rel=1e-12)
    assert workbook["What if"]["B5"].value == pytest.approx(current("MILL").probability, rel=1e-12)
    assert "carried over only as the parent's strength" in words(workbook)
    assert "The page warned of its changes" in words(workbook)


def test_a_mistake_is_shown_and_nothing_is_downloaded(as_):
    assert "There is a problem" in send(as_("trustee"), {"own-cash": "lots", "workbook": "1"}).text


def test_typing_while_the_button_has_the_focus_only_rescores(as_):
    assert "Content-Disposition" not in send(as_("trustee"), {"workbook": "1"}, live=True)


def test_it_names_red_events_and_only_the_viewers_own_notes(as_, people):
    load(employers=[{"scheme": "BETA", "reference": "MILL"}])
    befall("MILL", "dissolved", "Struck off the register.")
    note(people.trustee, text="A covenant was breached.")
    ours, theirs = (
        words(opened(as_(who).get("/entities/MILL/what-if.xlsx"))) for who in ("trustee", "outsider")
    )
    assert "Struck off the register." in ours
    assert "Struck off the register." in theirs
    assert "A covenant was breached." in ours
    assert "covenant" not in theirs
