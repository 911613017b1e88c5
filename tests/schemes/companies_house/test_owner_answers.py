import pytest
from django.urls import reverse

from schemes.models import OwnerQuestion
from tests.records import days_ago, load, person, workers
from tests.schemes.companies_house.owning import BUYER, PARENT, asked, body, cautions, group, owner
from tests.schemes.companies_house.steps import NUMBER, run, run_when_due


@pytest.fixture
def reply(house, client):
    group(house, body(PARENT, name="Misspelt Holdings Limited"))
    run()
    client.force_login(person("staff@example.com", is_staff=True))
    question = OwnerQuestion.objects.get().pk

    def post(answer, **more):
        with workers():
            values = {"owner_question": question, "answer": answer, **more}
            return client.post(reverse("drafts"), values, follow=True)

    return post


def test_the_question_is_listed_with_the_accounts_to_complete(reply, client):
    page = client.get(reverse("drafts")).text
    assert "1 question to answer" in page
    assert "belongs to MADE-UP HOLDINGS LIMITED" in page


@pytest.mark.parametrize(
    ("answer", "more", "held"),
    [
        ("accept", {}, PARENT),
        ("keep", {}, None),
        ("record", {"owner": "44", "owned_from": days_ago(5)}, BUYER),
    ],
)
def test_each_answer_settles_it_for_good(reply, answer, more, held):
    reply(answer, **more)
    assert "owner_in_doubt" not in cautions()
    run_when_due()
    assert (owner(), asked()) == (held, [])
    assert "answered this already" in reply("keep").text


@pytest.mark.parametrize(
    ("answer", "more"),
    [
        ("record", {}),
        ("record", {"owner": "Some Name Ltd"}),
        ("record", {"owner": NUMBER}),
        ("record", {"owner": "CHILD"}),
        ("record", {"owner": BUYER, "owned_from": "2999-01-01"}),
        ("keep", {"owner": BUYER}),
        ("keep", {"held": BUYER}),
    ],
)
def test_a_bad_or_stale_answer_changes_nothing(reply, answer, more):
    load(entities=[{"reference": "CHILD", "parent": NUMBER}])
    assert "Nothing changed." in reply(answer, **more).text
    assert (owner(), asked()) == (None, [(NUMBER, "unmatched")])


def test_a_trustee_can_neither_see_nor_answer_it(reply, client):
    load(employers=[{"scheme": "ALPHA", "reference": NUMBER}])
    client.force_login(person("chair@example.com", "trustee", scheme="ALPHA"))
    assert client.get(reverse("drafts")).status_code == reply("keep").status_code == 404
    assert asked()
