from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.levy_estimates import estimates
from portal.levy_estimates.estimates import WAITING, assess, outlook_year, usable_years
from schemes.models import Scheme
from scoring import load_levy_year
from scoring.rules import rule_files
from tests.records import STRUGGLING, accounts, load, workers


def alpha():
    return assess(Scheme.objects.get(pk="ALPHA"), outlook_year())


@pytest.fixture
def unscored(book):
    load(
        entities=[{"reference": "NEW", "sic_code": "17230"}],
        schemes=[{"scheme": "ALPHA", "structure": "segregated", "liabilities": 9e7, "underfunding": 1e7}],
        employers=[{"scheme": "ALPHA", "reference": "NEW", "members": 300}],
    )


@pytest.fixture
def year_files(tmp_path, monkeypatch):
    monkeypatch.setattr(rule_files, "_folders", [rule_files.DATA, tmp_path])
    (tmp_path / "levy_years").mkdir()
    yield tmp_path / "levy_years"
    load_levy_year.cache_clear()


@pytest.mark.parametrize(("today", "label"), [(date(2027, 3, 31), "2027-28"), (date(2027, 4, 1), "2028-29")])
def test_the_outlook_borrows_the_last_terms_that_charged(monkeypatch, today, label):
    monkeypatch.setattr(estimates, "uk_today", lambda: today)
    assert (outlook_year().id, outlook_year().label) == ("2021-22", label)
    assert outlook_year(load_levy_year("2015-16-proposed")).months == 12


def test_the_outlook_uses_its_own_file_and_a_bad_file_is_left_out(monkeypatch, year_files):
    monkeypatch.setattr(estimates, "uk_today", lambda: date(2029, 6, 1))
    (year_files / "2030-31.toml").write_text('based_on = "2019-20"\nname = "2030/31"\nstarts = 2030')
    (year_files / "broken.toml").write_text("starts = ")
    assert outlook_year() == load_levy_year("2030-31")
    assert "broken" not in [each.id for each in usable_years()]


def test_an_industry_average_follows_the_records(unscored):
    mill, new = alpha().levy.employers
    assert (new.basis, new.levy_rate) == ("industry_average", mill.levy_rate)
    load(accounts=[accounts("MILL", STRUGGLING, ended=500, filed=390)])
    assert alpha().levy.employers[1].levy_rate > new.levy_rate


def test_a_big_book_gives_no_figure_until_a_worker_has_found_the_average(unscored, monkeypatch):
    monkeypatch.setattr(estimates, "MOST_AVERAGED_AT_ONCE", 1)
    with workers() as queued:
        waiting = alpha()
        alpha()
    assert (waiting.is_waiting, waiting.levy.total, waiting.levy.needs) == (True, None, (WAITING,))
    assert len(queued) == 1
    assert not alpha().is_waiting
    assert alpha().levy.total > 0


def test_more_employers_take_no_more_queries(book, django_assert_num_queries):
    with CaptureQueriesContext(connection) as few:
        alpha()
    more = [f"E{number}" for number in range(8)]
    count = len(few)
    load(
        accounts=[accounts(each) for each in more],
        employers=[{"scheme": "ALPHA", "reference": each, "members": 5} for each in more],
    )
    with django_assert_num_queries(count):
        assert len(alpha().levy.employers) == 9
