import re
from html import unescape

import pytest
from django.core.management import call_command
from django.utils.html import strip_tags

from portal.pages.five_years import five_years
from schemes.models import Entity, Score
from tests.portal.events.steps import befall
from tests.portal.monitoring.steps import file_accounts, watch
from tests.records import HEALTHY, STRUGGLING, accounts, days_ago, load, workers


def words_before_unfolding(page):
    main = page.partition("<main")[2].partition("</main>")[0]
    innermost, found = r"<details[^>]*>\s*<summary>([^<]*)</summary>(?:(?!<details).)*?</details>", 1
    while found:
        main, found = re.subn(innermost, r"\1", main, flags=re.DOTALL)
    return unescape(strip_tags(re.sub(r"<title>.*?</title>", "", main).replace("><", "> <"))).split()


def test_a_troubled_company_is_told_in_350_words_with_its_breaches(as_):
    load(accounts=[accounts("MILL", ended=550 + 365 * n, filed=400 + 365 * n) for n in range(1, 6)])
    watch()
    file_accounts(**STRUGGLING)
    befall("MILL", "new_charge")

    words = words_before_unfolding(as_("trustee").get("/entities/MILL/").text)

    assert len(words) <= 350
    for answer in ("a loss of £2m, after a profit of £1.5m", "Decide on one trigger breach", "cash (red)"):
        assert answer in " ".join(words)
    assert "Unconfirmed" not in words


def test_the_charts_have_five_years_with_losses_below_the_line_and_unknown_not_as_nil(as_):
    load(accounts=[accounts("MILL", ended=550 + 365 * n, filed=400 + 365 * n) for n in range(1, 6)])
    file_accounts(pre_tax_profit=-500_000, cash=None)

    _, profit, cash, _ = as_("trustee").get("/entities/MILL/").context["five_years"].charts

    assert [each.value for each in profit.columns] == [HEALTHY["pre_tax_profit"]] * 4 + [-500_000]
    assert (profit.zero, profit.columns[-1].y, profit.columns[-1].bottom) == (75, 75, 100)
    assert cash.columns[-1].value is None


def test_the_score_chart_has_every_month_and_falls_as_the_company_weakens(as_):
    load(accounts=[accounts("MILL", ended=915, filed=800)])
    file_accounts(**STRUGGLING)
    with workers():
        call_command("rescore", months=20)
    months = Score.objects.month_ends().filter(entity="MILL").exclude(band=None).count()

    dots = as_("trustee").get("/entities/MILL/").context["chart"].dots

    assert len(dots) == months + 1 > 13
    assert dots[-1].y > dots[-12].y


@pytest.mark.parametrize(("reference", "is_employer"), [("MILL", True), ("BANK", False)])
def test_an_insolvent_companys_page_says_what_to_do_next(as_, reference, is_employer):
    load(entities=[{"reference": reference, "insolvent_on": days_ago(3)}])

    page = as_("trustee").get(f"/entities/{reference}/").text

    assert "https://www.thepensionsregulator.gov.uk/" in page
    assert ("https://www.ppf.co.uk/" in page) == is_employer
    assert ("Stop counting on its guarantee" in page) != is_employer


@pytest.mark.parametrize(
    ("path", "further"), [("/entities/MILL/", "/entities/MILL/models/"), ("/schemes/ALPHA/", "scenarios")]
)
def test_there_is_one_row_of_five_tabs_and_links_to_the_rest(as_, path, further):
    page = as_("admin").get(path).text

    assert page.partition('<div class="tabs">')[2].partition("</nav>")[0].count("<a ") == 5
    assert further in page.partition('aria-label="See also"')[2]


def test_a_profit_that_is_scaled_to_a_year_says_so(as_):
    half_year = accounts("MILL", ended=368, filed=5, period_start=days_ago(549))
    load(accounts=[half_year])
    result = five_years(Entity.objects.get(pk="MILL"), days_ago(0)).latest_result
    assert result.endswith(
        "show a profit of £3m (scaled to a year), after a profit of £1.5m in the set before."
    )


def test_a_weak_score_with_a_caution_is_not_plainly_steady(as_):
    load(
        accounts=[accounts("OLD", STRUGGLING | {"shareholders_funds": -5e6}, ended=2000, filed=1900)],
        employers=[{"scheme": "BETA", "reference": "OLD"}],
    )
    page = as_("outsider").get("/schemes/BETA/")
    [old] = [row.standing for row in page.context["rows"] if row.standing.reference == "OLD"]
    assert (bool(old.cautions), old.is_doubtful) == (True, False)
    assert "Steady, in doubt" in page.text
