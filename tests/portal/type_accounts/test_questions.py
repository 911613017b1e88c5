import pytest

from portal.type_accounts import questions
from schemes.models import Accounts, Question
from tests.portal.audit.steps import corrected, figures
from tests.records import accounts, current, days_ago, load, workers

PAGE = "/staff/accounts/"


@pytest.fixture
def question(people):
    corrected(figures("MILL", cash=1234))
    load(accounts=[accounts("MILL", filed=9)])
    return Question.objects.get()


def in_use():
    return Accounts.in_use("MILL", days_ago(550))


def reply(client, question, answer, **typed):
    typed = {"question": question.pk, "accounts": in_use().pk, "answer": answer} | typed
    with workers():
        return client.post(PAGE, typed, follow=True)


def test_it_is_listed_with_its_figures_and_what_yes_then_does(question, as_):
    page = as_("admin").get(PAGE)
    for words in ("Does the correction still hold?", "2,000,000", "1,234", "12 restated"):
        assert words in page.text
    [shown] = page.context["questions"][0].effects.scores

    assert "still hold" not in reply(as_("admin"), question, "yes").text
    assert (in_use().cash, current("MILL").probability) == (1234, shown.after.probability)


def test_no_leaves_the_revision_and_nobody_can_answer_again(question, as_):
    reply(as_("admin"), question, "no")
    assert "answered this already" in reply(as_("admin"), question, "yes").text
    assert (in_use().cash, questions.waiting()) == (2_000_000, [])


def test_an_answer_about_accounts_that_have_since_changed_is_refused(question, as_):
    seen = in_use().pk
    corrected(figures("MILL", cash=5))
    assert "changed since you saw them" in reply(as_("admin"), question, "yes", accounts=seen).text
    assert in_use().cash == 5


def test_one_that_the_accounts_have_settled_is_hidden(question, as_):
    corrected(figures("MILL", cash=1234))
    assert "still hold" not in as_("admin").get(PAGE).text


def test_accounts_taken_for_small_are_shown_with_their_size_and_can_be_made_full(as_):
    load(accounts=[accounts("MILL", accounts_type="small")])
    about = {"entity_id": "MILL", "period_end": days_ago(550)}
    question = Question.objects.create(**about, kind="is_full", proposed={"accounts_type": "full"})
    assert "20,000,000" in as_("admin").get(PAGE).text
    reply(as_("admin"), question, "yes")
    assert in_use().accounts_type == "full"


@pytest.mark.parametrize("role", ["trustee", "employer", "outsider"])
def test_only_staff_see_or_answer_it(question, as_, role):
    assert as_(role).get(PAGE).status_code == reply(as_(role), question, "yes").status_code == 404
    assert questions.waiting() == [question]
