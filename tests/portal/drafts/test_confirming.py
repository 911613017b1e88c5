import pytest

from portal.type_accounts.entry import Entry
from schemes.models import Accounts, ChangeSet, Draft, Entity, Original, Score
from schemes.store.originals import keep
from tests.portal.drafts.steps import FIGURES, LOSING, draft_of, page_of
from tests.portal.type_accounts.steps import filled_in, save, submit
from tests.records import current


def confirm(client, draft):
    return submit(client, page_of(draft), filled_in(client.get(page_of(draft))) | {"save": 1})


def stored(draft):
    return Accounts.in_use(draft.entity_id, draft.period_end)


def test_a_clean_draft_moves_no_score_until_one_click_confirms_both_years(as_):
    scores = list(Score.objects.values())
    draft = draft_of(LOSING, going_concern_doubt=True, ultimate_parent_named="Topmost <Holdings>")
    page = as_("admin").get(page_of(draft))
    today, provisional = page.context["scores"]
    assert provisional["band"] > today["band"]
    assert provisional["cautions"]
    for words in ("material uncertainty.", "Topmost &lt;Holdings&gt;", "✓ Adds up", "#page=7"):
        assert words in page.text
    assert list(Score.objects.values()) == scores

    confirm(as_("admin"), draft)
    this, last = stored(draft), Accounts.objects.get(source="comparative")
    assert {name: getattr(this, name) for name in LOSING} == LOSING
    assert (this.going_concern_doubt, this.ultimate_parent_named) == (True, "Topmost <Holdings>")
    assert (this.spots, last.spots) == (draft.values["spots"], draft.values["comparatives"]["spots"])
    assert set(this.origins.values()) == {"Printed in the balance sheet"}
    assert current("MILL").probability == provisional["score"].probability
    assert not Draft.objects.waiting().exists()


def test_the_boxes_are_in_the_units_that_were_printed(as_):
    shown = filled_in(as_("admin").get(page_of(draft_of())))
    assert [shown[each] for each in ("units", "cash", "employees", "other_claims")] == [
        3,
        "2,001",
        "100",
        "250",
    ]


def test_a_doubtful_draft_asks_for_its_doubtful_figure_beside_its_cutting(as_):
    draft, admin = draft_of(left_out=["cash"]), as_("admin")
    page = admin.get(page_of(draft))
    [line] = page.context["sheet"].doubtful
    assert (line.name, line.boxes[0].spot) == ("cash", draft.values["spots"]["cash"])
    assert 'name="save"' not in page.text
    save(admin, page_of(draft), filled_in(page) | {"cash": "1,234"})
    assert (stored(draft).cash, stored(draft).origins["cash"]) == (1_234_000, "Typed in by staff")


def test_a_doubtful_figure_is_not_left_blank_unawares(as_):
    draft, admin = draft_of(left_out=["cash"]), as_("admin")
    assert "is still blank" in save(admin, page_of(draft), filled_in(admin.get(page_of(draft)))).text
    assert stored(draft) is None


def test_the_units_are_asked_with_the_doubts_where_no_amount_was_read(as_):
    draft = draft_of(left_out=list(FIGURES), comparatives=None, balance_sheet_known=False)
    page = as_("admin").get(page_of(draft)).text
    assert page.count("The amounts are in") == 1
    assert page.index("The amounts are in") < page.index('name="turnover"')


def test_no_provisional_score_rests_on_a_missing_turnover(as_):
    assert "Too little has been read" in as_("admin").get(page_of(draft_of(left_out=["turnover"]))).text


@pytest.mark.parametrize("change", [{"turnover": "30,000"}, {"going_concern_doubt": "True"}])
def test_a_change_is_previewed_before_it_is_stored(as_, change):
    draft, admin = draft_of(), as_("admin")
    again = submit(admin, page_of(draft), filled_in(admin.get(page_of(draft))) | change | {"save": 1})
    assert stored(draft) is None
    submit(admin, page_of(draft), filled_in(again) | {"save": 1})
    assert (stored(draft).turnover, stored(draft).going_concern_doubt) != (FIGURES["turnover"], None)


def test_a_charity_is_marked_only_on_confirming_and_the_preview_says_so(as_):
    draft = draft_of(is_charity=True)
    assert "will be marked as not for profit" in as_("admin").get(page_of(draft)).text
    assert not Entity.objects.get(pk="MILL").not_for_profit
    confirm(as_("admin"), draft)
    mill = Entity.objects.get(pk="MILL")
    assert (mill.not_for_profit, mill.parent_id, current("MILL").scorecard) == (True, "TOP", 8)


def test_two_people_confirming_at_once_store_it_once(as_, monkeypatch):
    draft, preview = draft_of(), Entry.preview
    sent, before = filled_in(as_("admin").get(page_of(draft))) | {"save": 1}, ChangeSet.objects.count()

    def overtaken(*arguments):
        monkeypatch.undo()
        found = preview(*arguments)
        save(as_("admin"), page_of(draft), sent | {"turnover": "30,000"})
        return found

    monkeypatch.setattr(Entry, "preview", overtaken)
    assert "dealt with already" in as_("admin").post(page_of(draft), sent, follow=True).text
    assert (ChangeSet.objects.count(), stored(draft).turnover) == (before + 1, 30_000_000)


def test_confirming_accounts_that_are_already_held_ends_the_wait(as_):
    confirm(as_("admin"), draft_of())
    confirm(as_("admin"), draft_of(file="again.pdf"))
    assert not Draft.objects.waiting().exists()


def test_a_confirmed_figure_shows_its_page_only_to_those_who_may_have_the_file(as_):
    draft = draft_of()
    digest = draft.values["spots"]["cash"]["cutting"]
    unconfirmed = f"{page_of(draft)}cuttings/{digest}.png"
    assert [as_(role).get(unconfirmed).status_code for role in ("admin", "trustee")] == [200, 404]
    held = Accounts.objects.get(entity="MILL")
    assert as_("trustee").get(f"/entities/MILL/accounts/{held.pk}/cuttings/{digest}.png").status_code == 404

    confirm(as_("admin"), draft)
    source = f"/entities/MILL/accounts/{stored(draft).pk}/"
    cutting, pdf = f"{source}cuttings/{digest}.png", f"{source}read/"
    assert all(each in as_("trustee").get(source).text for each in (cutting, f"{pdf}#page=7"))
    assert as_("trustee").get(cutting).getvalue() == b"cash now"
    opened = as_("trustee").get(pdf)
    assert (opened["Content-Type"], opened["X-Content-Type-Options"]) == ("application/pdf", "nosniff")
    assert opened["Content-Disposition"].startswith("inline")
    assert opened.getvalue().startswith(b"%PDF")
    assert as_("trustee").get(f"{source}cuttings/{'0' * 64}.png").status_code == 404
    assert {as_("outsider").get(each).status_code for each in (cutting, pdf)} == {404}

    Original.objects.update(entities=["MILL", "YARD"])
    assert {as_("trustee").get(each).status_code for each in (cutting, pdf)} == {404}
    assert cutting not in as_("trustee").get(source).text


def test_a_web_page_named_as_a_pdf_is_never_opened_in_the_browser(as_):
    original = keep("accounts.pdf", b"<html>%PDF</html>")
    response = as_("admin").get(f"/staff/originals/{original.pk}/read/")
    assert (response["Content-Type"], response.getvalue()) == (
        "application/octet-stream",
        b"<html>%PDF</html>",
    )
    assert response["Content-Disposition"].startswith("attachment")
