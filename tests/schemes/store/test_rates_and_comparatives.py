from datetime import date

import pytest

from schemes.intake.batch import IntakeError
from schemes.intake.exchange_rates import reference_rate
from schemes.intake.tables import rows
from schemes.models import Accounts
from tests.records import HEALTHY, STRUGGLING, accounts, current, load
from tests.schemes.intake.reading import read

pytestmark = pytest.mark.usefixtures("db")


def foreign(currency="USD", period_end=date(2024, 12, 31), **columns):
    return {"reference": "A", "period_end": period_end, "currency": currency, **HEALTHY, **columns}


def test_the_rate_is_that_of_the_day_or_the_last_within_a_week():
    assert reference_rate("EUR", date(2024, 12, 31)) == 0.82918
    assert reference_rate("EUR", date(2023, 12, 31)) == reference_rate("EUR", date(2023, 12, 29)) == 0.86905
    assert reference_rate("RUB", date(2024, 12, 31)) is None
    assert reference_rate("AED", date(2024, 12, 31)) is None


def test_a_blank_rate_is_looked_up_and_does_not_move_with_the_package(monkeypatch):
    load(accounts=[foreign()])
    score = current("A")
    assert score.result.accounts.rate_source == "ecb"
    assert "European Central Bank" in " ".join(step.text for step in score.result.steps)

    monkeypatch.setattr(rows, "reference_rate", lambda currency, on: 0.5)
    assert load(accounts=[foreign()]).change_set is None
    assert Accounts.objects.get().exchange_rate == pytest.approx(0.82918 / 1.0389)


@pytest.mark.parametrize(("rate", "words"), [(0.78, None), (1.25, "upside down"), (0.079, "looks wrong")])
def test_a_stated_rate_wins_but_is_questioned_when_far_from_the_reference(rate, words):
    load(accounts=[foreign(exchange_rate=rate)])
    score = current("A")
    warnings = read(f"reference,period_end,currency,exchange_rate,cash\nA,2024-12-31,USD,{rate},5").warnings

    assert (score.result.latest.exchange_rate, score.result.accounts.rate_source) == (rate, "stated")
    for text in (score.cautions, " ".join(map(str, warnings))):
        assert (words in text and "£0.7981" in text) if words else "rate" not in text


@pytest.mark.parametrize("row", [foreign("AED"), foreign(period_end=date(1998, 12, 31))])
def test_a_currency_or_date_that_is_not_covered_asks_for_the_rate(row):
    with pytest.raises(IntakeError, match="need an exchange_rate"):
        load(accounts=[row])


def test_an_older_set_that_is_not_covered_needs_no_rate():
    batch = read(
        "reference,period_end,currency,exchange_rate,cash\nA,2024-12-31,AED,0.2,5\nA,2021-12-31,AED,,4"
    )

    assert [row.values["exchange_rate"] for row in batch.rows["accounts"]] == [0.2, None]


def test_a_comparative_counts_from_its_documents_day_and_yields_to_any_other_set():
    column = accounts("A", STRUGGLING, ended=550, filed=20, source="comparative", consolidated=True)
    load(accounts=[accounts("A", ended=185, filed=20), column])
    assert (
        not Accounts.objects.get(source="comparative")
        .entity.scores.month_ends()
        .exclude(probability=None)
        .exclude(accounts_period_end=current("A").accounts_period_end)
        .exists()
    )

    load(accounts=[accounts("A", source="voluntary", accounts_type="small")])
    assert Accounts.in_use("A", column["period_end"]).source == "voluntary"
