"""A correction changes a figure of one set, and nothing else."""

import pytest

from schemes.models import Accounts, Question
from schemes.store import Edit, StaleError, answer, correct, revert, store
from tests.records import STRUGGLING, accounts, batch_of, correct_figures, current, days_ago, load, workers

pytestmark = pytest.mark.usefixtures("book")


def in_use(reference="MILL"):
    return Accounts.in_use(reference, days_ago(550))


def warnings_from(**tables):
    batch = batch_of(**tables)
    with workers():
        store(batch, reason="Load")
    return " ".join(each.message for each in batch.warnings)


def test_the_set_keeps_its_dates_and_source_and_a_revert_leaves_no_trace_on_it():
    was = in_use()
    correction = correct_figures("MILL", cash=5)
    now = in_use()

    assert (now.source, now.filed_on, now.created_at) == (was.source, was.filed_on, was.created_at)
    assert (now.cash, now.corrected) == (5, {"cash": 2_000_000})
    revert(correction, reason="It was right")
    assert (in_use().cash, in_use().corrected, in_use().origins) == (2_000_000, {}, was.origins)


def test_loading_the_same_filing_again_does_not_undo_it():
    correct_figures("MILL", cash=5)

    assert "corrected by hand" in warnings_from(accounts=[accounts("MILL", debtors=7)])
    assert (in_use().cash, in_use().debtors, in_use().corrected) == (5, 7, {"cash": 2_000_000})
    assert not Question.objects.exists()


def test_it_outlasts_the_arrival_of_a_real_filing_date_but_not_a_new_undated_figure():
    load(accounts=[accounts(each, filed=None) for each in "AB"])
    for each in "AB":
        correct_figures(each, cash=5)
    load(accounts=[accounts("A"), accounts("B", filed=None, cash=77)])

    assert (in_use("A").cash, in_use("B").cash) == (5, 77)
    assert Question.objects.get().entity_id == "B"


@pytest.mark.parametrize(("yes", "employees"), [(True, 250), (False, 100)])
def test_a_revision_replaces_the_set_and_staff_say_whether_the_correction_holds(people, yes, employees):
    correct_figures("MILL", employees=250)

    assert "Staff are asked" in warnings_from(accounts=[accounts("MILL", STRUGGLING, filed=10)])
    assert current("MILL").result.figures["pre_tax_profit"] == -2_000_000
    question = Question.objects.open().get()
    answer(question, yes=yes, actor=people.admin)
    assert (in_use().employees, in_use().filed_on) == (employees, days_ago(10))
    with pytest.raises(StaleError):
        answer(question, yes=True, actor=people.admin)


def test_a_revision_that_loses_to_a_fuller_set_is_pointed_out():
    assert "a consolidated or full set is held" in warnings_from(accounts=[accounts("TOP", filed=10)])


def test_a_revision_that_staff_add_by_hand_raises_the_question_too():
    correct_figures("MILL", employees=250)
    [row] = batch_of(accounts=[accounts("MILL", STRUGGLING, filed=10)]).rows["accounts"]
    correct([Edit("accounts", None, row.values)], reason="Sent by the company")

    assert Question.objects.get().proposed == {"employees": 250}
