"""What counts does not depend on the order in which sets, dates and reverts arrive."""

import pytest

from schemes.models import Accounts, Question
from schemes.store import revert
from tests.records import HEALTHY, STRUGGLING, accounts, correct_figures, current, days_ago, load, workers

pytestmark = pytest.mark.django_db


def undo(change_set):
    with workers():
        revert(change_set, reason="It was right")


@pytest.mark.parametrize("filed", [400, None])
@pytest.mark.parametrize("order", [1, -1])
def test_group_accounts_beat_the_companys_own_of_the_same_day(filed, order):
    sets = [accounts("MILL", STRUGGLING, filed=filed, consolidated=True), accounts("MILL", filed=filed)]
    for each in sets[::order]:
        load(accounts=[each])

    assert current("MILL").result.figures["cash"] == STRUGGLING["cash"]


def test_a_copy_with_no_profit_does_not_replace_the_full_accounts():
    load(accounts=[accounts("MILL", turnover=5e6, fixed_assets=1e6)])
    load(accounts=[accounts("MILL", turnover=None, pre_tax_profit=None, fixed_assets=1e6)])

    assert current("MILL").scorecard == 2


def test_a_correction_can_be_reverted_after_the_real_filing_date_arrives():
    load(accounts=[accounts("MILL", filed=None)])
    correction = correct_figures("MILL", cash=5)
    load(accounts=[accounts("MILL", filed=400)])
    undo(correction)

    held = Accounts.objects.live().get()
    assert (held.cash, held.filed_on, held.corrected) == (HEALTHY["cash"], days_ago(400), {})


def test_nobody_is_asked_whether_a_reverted_correction_holds():
    load(accounts=[accounts("MILL")])
    cash, employees = correct_figures("MILL", cash=5), correct_figures("MILL", employees=7)
    load(accounts=[accounts("MILL", STRUGGLING, filed=3)])

    undo(cash)
    assert Question.objects.open().get().proposed == {"employees": 7}
    undo(employees)
    assert not Question.objects.open().exists()
