import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.access.models import AccessChange, Membership
from tests.portal.people.steps import is_signed_in, post
from tests.records import person

PEOPLE = "/schemes/ALPHA/people/"


def role_url(user, action=""):
    return f"/roles/{Membership.objects.get(user=user).pk}/{action}"


@pytest.fixture
def manager(as_, people):
    post(as_("trustee"), role_url(people.delegate), level="manager")
    return as_("delegate")


def test_a_plain_delegate_cannot_invite_or_remove(as_, people):
    other = person("other@example.com", "delegate", scheme="ALPHA")
    assert post(as_("delegate"), PEOPLE, email="new@example.com").status_code == 404
    assert post(as_("delegate"), role_url(other, "remove/")).status_code == 404


def test_a_managing_delegate_can_make_only_plain_delegates(manager):
    post(manager, PEOPLE, email="new@example.com", level="trustee")
    made = Membership.objects.get(user__email="new@example.com")
    assert made.title == "Delegate"
    assert post(manager, role_url(made.user, "remove/")).status_code == 302


def test_a_managing_delegate_cannot_touch_trustees_or_promote_themselves(manager, people):
    assert post(manager, role_url(people.trustee, "remove/")).status_code == 404
    assert post(manager, role_url(people.delegate), level="trustee").status_code == 404


def test_inviting_someone_again_does_not_change_their_role(manager, people):
    assert "already on the list" in post(manager, PEOPLE, email=people.trustee.email).text
    assert Membership.objects.get(user=people.trustee).role == "trustee"


def test_removal_ends_a_signed_in_persons_access_and_is_recorded(as_, people):
    delegate = as_("delegate")
    post(as_("trustee"), role_url(people.delegate, "remove/"))
    assert [delegate.get(url).status_code for url in ("/schemes/ALPHA/", "/entities/MILL/")] == [404, 404]
    change = AccessChange.objects.get()
    assert (change.actor, change.user) == (people.trustee, people.delegate)
    assert str(change) == "Alpha Scheme: Delegate → No access"


@pytest.mark.parametrize(
    ("action", "data"), [("remove/", {"even_if_last": "on"}), ("", {"level": "delegate"})]
)
def test_the_last_trustee_stays_although_another_is_invited(as_, people, action, data):
    post(as_("trustee"), PEOPLE, email="new@example.com", level="trustee")
    assert "would have no trustee" in post(as_("trustee"), role_url(people.trustee, action), **data).text
    assert Membership.objects.get(user=people.trustee).role == "trustee"


def test_a_trustee_can_leave_once_there_is_another(as_, people):
    person("second@example.com", "trustee", scheme="ALPHA")
    assert post(as_("trustee"), role_url(people.trustee, "remove/")).url == "/"


def test_staff_must_confirm_suspending_the_last_trustee(as_, people):
    trustee, url = as_("trustee"), f"/staff/people/{people.trustee.pk}/suspend/"
    assert "Leave the scheme without a trustee" in post(as_("admin"), url).text
    assert is_signed_in(trustee)
    post(as_("admin"), url, even_if_last="on")
    assert not is_signed_in(trustee)


@pytest.mark.parametrize("action", ["suspend", "unmake-admin"])
def test_the_last_administrator_stays(as_, people, action):
    response = post(as_("admin"), f"/staff/people/{people.admin.pk}/{action}/", even_if_last="on")
    assert "would have no administrator" in response.text


def test_staff_give_an_employer_its_own_company_alone(as_, people):
    post(as_("admin"), "/entities/YARD/people/", email=people.employer.email)
    page = as_("employer").get("/entities/YARD/")
    assert page.status_code == 200
    assert "Beta Scheme" not in page.text


@pytest.mark.parametrize("url", [PEOPLE, "/staff/people/"])
def test_queries_do_not_grow_with_people(as_, url, django_assert_num_queries):
    admin = as_("admin")
    with CaptureQueriesContext(connection) as few:
        admin.get(url)
    count = len(few)
    for number in range(5):
        post(admin, PEOPLE, email=f"{number}@example.com", level="delegate")
    with django_assert_num_queries(count):
        admin.get(url)
