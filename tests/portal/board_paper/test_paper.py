import html
import json

import pytest
from django.db import IntegrityError, transaction

from portal.board_paper import fonts
from portal.board_paper.conclusion import decisions_needed, summary, verdict
from portal.board_paper.models import IssuedPaper
from portal.board_paper.paper import content, typeset
from portal.events.notes import add_note
from portal.monitoring.models import Action, Agreement, Breach
from schemes.models import Valuation
from scoring.explanation.plain_words import odds, percent
from scoring.wording import LIMIT, NOTICE, day
from tests.portal.board_paper.steps import REPORT, pages, report
from tests.portal.monitoring.steps import file_accounts, watch
from tests.records import HEALTHY, STRUGGLING, accounts, current, days_ago, load


def value(assets=10_000_000):
    figures = {"assets": assets, "liabilities": 16_200_000, "yearly_contributions": 400_000}
    Valuation.objects.create(
        scheme_id="ALPHA", valued_on=days_ago(100), basis="technical_provisions", **figures
    )


def test_the_chart_has_worse_at_the_foot_as_the_pages_do(as_):
    first = pages(as_("trustee").post(REPORT).content)[0]
    assert first.index("Better 1") < first.index("Worse 10")


def test_the_button_gives_a_numbered_paper_whose_first_page_stands_by_itself(as_):
    watch()
    file_accounts(50, **STRUGGLING)
    response = as_("delegate").post(REPORT, {"comment": "We meet the company in May."})
    first, *rest = found = pages(response.content)

    assert response["Content-Type"] == "application/pdf"
    for words in (
        "serious concern about Millrace Paper, with 100% of the scheme's members",
        "Millrace Paper weakened.",
        "1 breach still needs a decision (1 red).",
        "Millrace Paper: cash (red).",
        "Employer 1,200 (100%)",
        "Guarantor (£5m)",
        NOTICE,
    ):
        assert words in first
    assert all(page.endswith(f"{number} of {len(found)}") for number, page in enumerate(found, 1))
    assert "We meet the company in May." in " ".join(rest)
    assert LIMIT in rest[-1]
    assert "Yardarm" not in " ".join(found)
    assert not IssuedPaper.objects.exists()


@pytest.mark.parametrize(("count", "name"), [(9, "Firm"), (60, "A & B of C and D " * 14), (12, "W" * 240)])
def test_page_one_is_one_page_of_under_450_words_and_drops_no_finding(people, count, name):
    references = [f"C{number}" for number in range(count)]
    load(
        schemes=[{"scheme": "ALPHA", "name": name}],
        entities=[{"reference": each, "name": f"{each} {name}"} for each in references],
        employers=[{"scheme": "ALPHA", "reference": each, "members": 10} for each in references],
        accounts=[accounts(each, HEALTHY if int(each[1:]) % 2 else STRUGGLING) for each in references[2:]]
        + [accounts(each, STRUGGLING, ended=50, filed=30) for each in references[3::4]]
        + [accounts(each, HEALTHY, ended=50, filed=30) for each in references[4::4]],
    )
    load(entities=[{"reference": each, "insolvent_on": days_ago(5)} for each in ("C0", "TOP")])
    add_note(people.trustee, "C5", "ALPHA", days_ago(1), "red", "The bank has left.")
    add_note(people.trustee, "C6", "ALPHA", days_ago(1), "amber", "A director has left.")
    watch()
    watch("profit")
    value()
    first, second, *_ = pages()

    assert len(first.split()) < 450
    assert second.startswith("What changed, and why")
    assert NOTICE in first
    assert "Red events still standing: " in first
    for line in summary(report(), most_named=0):
        assert line.split(" ", 2)[2] in first


def test_companies_are_in_order_of_their_weight(people):
    members = {"SMALL": 5, "VAGUE": None, "BIG": 9000}
    load(employers=[{"scheme": "ALPHA", "reference": key, "members": each} for key, each in members.items()])

    assert [(row[0]["text"], row[2]["text"]) for row in content(report())["front"]["companies"]] == [
        ("BIG", "9,000"),
        ("Millrace Paper", "1,200"),
        ("SMALL", "5"),
        ("VAGUE", "Not known"),
        ("Riverbank Finance", ""),
    ]


def test_a_small_insolvent_employer_is_not_hidden_by_calm_large_ones(people):
    load(employers=[{"scheme": "ALPHA", "reference": f"C{size}", "members": size} for size in range(1, 12)])
    load(entities=[{"reference": "C1", "insolvent_on": days_ago(5)}])
    front = content(report())["front"]

    assert front["chart"][-1]["name"] == front["companies"][-1][0]["text"] == "C1"
    assert front["chart"][0]["name"] == "Millrace Paper"


def test_page_one_says_that_the_registers_are_not_watched(people):
    summary = content(report())["front"]["summary"]
    assert "The public registers are not watched, so bad news may be missing." in summary


def test_the_weakest_company_keeps_its_place_on_page_one(people):
    load(
        employers=[{"scheme": "ALPHA", "reference": f"C{size}", "members": size} for size in range(1, 12)],
        ratings=[
            {"reference": f"C{size}", "agency": "sp", "rating": "B-" if size > 1 else "CC"}
            for size in range(1, 12)
        ],
    )
    assert content(report())["front"]["companies"][-1][0]["text"] == "C1"


@pytest.mark.parametrize("cause", ["red event", "caution"])
def test_a_doubtful_score_never_reassures(as_, people, cause):
    watch("band", 9, 10)
    if cause == "caution":
        load(ratings=[{"reference": "MILL", "agency": "sp", "rating": "AA"}])
        load(entities=[{"reference": "TOP", "insolvent_on": days_ago(5)}])
    else:
        add_note(people.trustee, "MILL", "ALPHA", days_ago(1), "red", "The bank has left.")
    found = report()
    front, mill = content(found)["front"], found.by_weight[0]

    assert front["verdict"]["tone"] == "high"
    assert {mill.at_start.tone, mill.at_end.tone, front["companies"][0][3]["tone"]} == {"doubtful"}
    assert not {"low", "moderate"} & set(front["chart"][0]["tones"])
    assert mill.move == ("Restated" if cause == "caution" else "Steady, in doubt")
    assert "1 in " not in json.dumps([mill.at_start, mill.at_end])
    assert [cells[0].level for at, cells in found.grid.rows if at.entity.pk == "MILL"] == [None]
    assert "Decide what to do about Millrace Paper." in front["needed"]


def test_a_score_in_doubt_gives_no_probability(people):
    watch("score", 0.01, 0.02)
    load(accounts=[accounts("MILL", ended=185, filed=100, turnover=None, fixed_assets=4e7)])
    score, text = current("MILL"), " ".join(pages(typeset(content(report(120)))))

    assert "wrong scorecard" in text
    assert percent(score.probability) not in text
    assert odds(score.probability) not in text


def test_a_quiet_quarter_is_not_an_all_clear(people):
    assert "do not show that the employers can support the scheme" in verdict(report()).text
    value(16_000_000)
    assert "relies on them to meet a deficit of £200,000" in verdict(report()).text


def test_a_paper_about_the_past_owns_up_to_later_breaches(people):
    watch(amber=3_000_000)

    assert decisions_needed(report(200, 100)) == [
        f"Decide on 1 breach found after {day(days_ago(100))}, which this report leaves out."
    ]


@pytest.mark.parametrize(
    "typed",
    ['#panic("x") $x^2$ ] [ \\ \\u{41} *b* _i_ @ref <l> // c', "Ωμέγα Завод Łódź", '#read("paper.py")'],
)
def test_what_people_type_stays_text(people, typed):
    load(schemes=[{"scheme": "ALPHA", "name": typed}], entities=[{"reference": "MILL", "name": typed}])
    add_note(people.trustee, "MILL", "ALPHA", days_ago(1), "red", f"Note {typed}")
    text = " ".join(pages(typeset(content(report(), f"Comment {typed}"))))

    assert f"Note {typed}" in text
    assert f"Comment {typed}" in text
    assert f"{typed} Employer" in text


def test_a_name_that_the_fonts_lack_is_given_with_its_reference(people):
    load(entities=[{"reference": "MILL", "name": "株式会社"}])

    assert "MILL" in pages()[0]


def test_every_page_says_so_when_no_font_has_a_character(people):
    unassigned = "\U0003fffd"

    assert not any(fonts.MISSING in each for each in pages(typeset(content(report(), "Ωμέγα £5 “so”"))))
    assert all(fonts.MISSING in each for each in pages(typeset(content(report(), f"Mr {unassigned}"))))


def test_the_page_and_the_paper_tell_of_funding_actions_and_each_decision_once(as_, people):
    watch(amber=3_000_000)
    watch("profit", 3_000_000, 2_000_000)
    value()
    today = days_ago(0)
    Breach.objects.update(decision="Seek security.", decided_on=today, decided_by="Board", recorded_on=today)
    Action.objects.create(scheme_id="ALPHA", text="Write to them.", owner=people.trustee, due_on=days_ago(2))
    Agreement.objects.update_or_create(scheme_id="ALPHA", defaults={"agreed_on": None})

    for text in (html.unescape(as_("trustee").get(REPORT).text), " ".join(pages())):
        assert text.count("Decision:") == 1
        for words in (
            "Millrace Paper reached a red trigger.",
            "Seek security.",
            "a deficit of £6.2m",
            "not a covenant assessment",
            "Write to them.",
            "1 action is overdue.",
            "The board has not yet agreed the monitoring plan.",
            *(each.finding for each in Breach.objects.all()),
        ):
            assert words in text


def test_an_empty_scheme_has_a_paper(people):
    load(schemes=[{"scheme": "EMPTY"}])

    assert "Nothing has been checked." in pages(typeset(content(report(scheme="EMPTY"))))[0]


def test_a_kept_paper_stays_as_it_was_issued(as_):
    trustee, address = as_("trustee"), f"{REPORT}?start={days_ago(30)}&end={days_ago(0)}"
    for _ in range(2):
        page = trustee.post(address, {"keep": "", "comment": "Seen."}, follow=True)
    kept = IssuedPaper.objects.get()
    issued = trustee.get(kept.get_absolute_url()).content
    file_accounts(25, **STRUGGLING)

    assert (kept.start, kept.end, kept.issued_by) == (days_ago(30), days_ago(0), "trustee@example.com")
    assert kept.get_absolute_url() in page.text
    assert "Issued by trustee@example.com" in pages(issued)[0]
    assert as_("delegate").get(kept.get_absolute_url()).content == issued
    assert as_("outsider").get(f"/schemes/BETA/report/issued/{kept.pk}/").status_code == 404
    for change in (kept.save, kept.delete):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            change()


def test_a_comment_that_is_too_long_is_given_back(as_):
    response = as_("trustee").post(REPORT, {"keep": "", "comment": "x" * 4001})

    assert "at most 4000 characters" in response.text
    assert not IssuedPaper.objects.exists()
