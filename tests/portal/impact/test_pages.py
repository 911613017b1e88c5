import io

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from portal.impact.forms import AnalysisForm
from portal.impact.models import Analysis
from scoring.rules import rule_files
from tests.portal.impact.analyses import finished, fund_alpha, side, started
from tests.records import workers

CHOICES = {
    "before_model": "experian-2019",
    "before_year": "2019-20",
    "after_model": "dnb-consultation",
    "after_year": "2021-22",
    "months": "2020",
}
ROUTES = ("impact_analysis", "impact_workbook", "impact_companies", "impact_delete")


def test_staff_start_an_analysis_on_the_same_months_and_see_its_results(as_):
    fund_alpha()
    client, months = as_("admin"), AnalysisForm()["months"].initial
    with workers():
        response = client.post(reverse("impact"), CHOICES | {"months": months})
    before, after = Analysis.objects.get().sides
    assert before.year.month_ends == after.year.month_ends
    page = client.get(response.url).text
    assert "The total levy" in page
    assert "liabilities figure is unknown" in page
    assert "Experian 2019/20" in client.get(reverse("impact")).text


def test_each_year_can_keep_its_own_months(db):
    form = AnalysisForm(CHOICES | {"months": "own"})
    assert form.is_valid()
    assert [form.cleaned_data[each].year.starts for each in ("before", "after")] == [2019, 2021]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"before_model": "dnb-consultation", "after_year": "2019-20"}, "two sides are the same"),
        ({"after_rating_override": "on"}, "has no rating override"),
        ({"after_year": "2015-16-proposed", "after_transitional_protection": "on"}, "own months"),
        ({"after_model": "draft"}, "draft.toml: scorecards"),
        ({"before_year": "draft"}, "draft.toml: "),
        ({"months": "1066"}, "valid choice"),
    ],
)
def test_a_bad_choice_is_explained_and_starts_nothing(as_, tmp_path, monkeypatch, changes, message):
    for kind, text in {
        "models": 'based_on = "dnb-baseline"\nname = "D"\ndescription = ""\nscorecards = 3',
        "levy_years": "[",
    }.items():
        (tmp_path / kind).mkdir()
        (tmp_path / kind / "draft.toml").write_text(text)
    monkeypatch.setattr(rule_files, "_folders", [rule_files.DATA, tmp_path])
    assert message in as_("admin").post(reverse("impact"), CHOICES | changes).text
    assert not Analysis.objects.exists()


def test_an_unfinished_analysis_shows_progress_and_has_no_download(as_):
    client, pk = as_("admin"), started().pk
    url = reverse("impact_analysis", args=[pk])
    assert 'http-equiv="refresh"' in client.get(url).text
    assert 'http-equiv="refresh"' not in client.get(f"{url}?paused").text
    assert client.get(reverse("impact_workbook", args=[pk])).status_code == 404


def test_a_zero_year_has_no_factor(as_):
    fund_alpha()
    page = as_("admin").get(reverse("impact_analysis", args=[finished(after=side(year="2025-26")).pk])).text
    assert "has no levy, so there is nothing to scale" in page


def test_a_scorecard_has_its_own_page(as_):
    fund_alpha()
    client, analysis = as_("admin"), finished()
    url, own = reverse("impact_analysis", args=[analysis.pk]), analysis.schemes.get(scheme="ALPHA").scorecard
    assert "Alpha Scheme" in client.get(url, {"scorecard": own}).text
    assert "Alpha Scheme" not in client.get(url, {"scorecard": 9}).text
    assert client.get(url, {"scorecard": "x"}).status_code == 404


def test_the_results_page_takes_a_fixed_number_of_queries(as_, django_assert_max_num_queries):
    fund_alpha()
    client, url = as_("admin"), reverse("impact_analysis", args=[finished().pk])
    with django_assert_max_num_queries(14):
        assert client.get(url).status_code == 200


def test_the_downloads_hold_the_results_and_keep_names_as_text(as_):
    fund_alpha("=1+1")
    client, analysis = as_("admin"), finished()
    book = load_workbook(io.BytesIO(client.get(reverse("impact_workbook", args=[analysis.pk])).content))
    bills, [_, alpha] = analysis.summary.whole.bills, book["Schemes"].rows
    assert (alpha[1].value, alpha[1].data_type) == ("=1+1", "s")
    assert [each.value for each in alpha[3:]] == [bills.before / 100, bills.after / 100, bills.change / 100]
    assert [row[0] for row in book["Left out"].values] == ["Scheme", "BETA"]
    assert list(book["Band migration"].values)[-1][-1] == 4
    assert len(client.get(reverse("impact_companies", args=[analysis.pk])).text.splitlines()) == 5


def test_deleting_asks_first(as_):
    client, url = as_("admin"), reverse("impact_delete", args=[finished().pk])
    assert "Delete this analysis?" in client.get(url).text
    assert Analysis.objects.exists()
    client.post(url)
    assert not Analysis.objects.exists()


def test_only_staff_can_reach_it(as_):
    pk = finished().pk
    for client in map(as_, ("trustee", "employer", "outsider")):
        for url in (reverse("impact"), *(reverse(each, args=[pk]) for each in ROUTES)):
            assert client.get(url).status_code == client.post(url, CHOICES).status_code == 404
    assert Analysis.objects.count() == 1
