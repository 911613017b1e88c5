import pytest

from schemes.models import Event
from tests.portal.events.steps import note, read
from tests.records import days_ago, load

ADD = "/entities/MILL/events/notes/new/"
ANYWHERE = ["/entities/MILL/", "/entities/MILL/events/", "/entities/MILL/what-if/", "/entities/?format=csv"]


def filled(**changes):
    return {
        "scheme": "ALPHA",
        "on": days_ago(2),
        "severity": "amber",
        "text": "A contract was lost.",
    } | changes


def test_a_delegate_adds_a_note_once_and_withdraws_it(as_):
    delegate = as_("delegate")
    for _ in range(2):
        delegate.post(ADD, filled())
    made = Event.objects.get()
    assert (made.on, made.severity, made.scheme_id) == (days_ago(2), "amber", "ALPHA")
    assert "A contract was lost." in read(as_("trustee"), "/schemes/ALPHA/")

    delegate.post(f"/entities/MILL/events/notes/{made.pk}/withdraw/", {"reason": "It was renewed."})

    assert "A contract was lost." not in read(delegate, "/schemes/ALPHA/")
    assert "It was renewed." in read(delegate, "/entities/MILL/events/")
    delegate.post(ADD, filled())
    assert Event.objects.count() == 2


@pytest.mark.parametrize(
    "fault",
    [{"scheme": "BETA"}, {"on": "2999-01-01"}, {"severity": ""}, {"text": " \x01"}, {"text": "x" * 501}],
)
def test_a_faulty_note_is_refused(as_, fault):
    load(employers=[{"scheme": "BETA", "reference": "MILL"}])

    assert as_("trustee").post(ADD, filled(**fault)).context["form"].errors.keys() == fault.keys()
    assert not Event.objects.exists()


@pytest.mark.parametrize("role", ["employer", "outsider"])
def test_a_note_leaves_no_trace_for_the_employer_or_its_other_scheme(people, as_, role):
    load(employers=[{"scheme": "BETA", "reference": "MILL"}])
    made, client = note(people.trustee), as_(role)

    for path in ANYWHERE:
        assert "covenant was" in read(as_("trustee"), path)
        assert not any(each in read(client, path) for each in ("covenant was", "Private note", "red event,"))
    withdrawal = client.post(f"/entities/MILL/events/notes/{made.pk}/withdraw/", {"reason": "No."})
    assert withdrawal.status_code == 404


def test_one_schemes_note_stays_off_another_schemes_page_for_someone_who_sees_both(people, as_):
    load(employers=[{"scheme": "BETA", "reference": "MILL"}])
    note(people.trustee)

    assert "covenant was" not in read(as_("admin"), "/schemes/BETA/")
    assert [each.has_red_event for each in as_("admin").get("/").context["summaries"]] == [True, False]


def test_what_a_person_types_stays_text(as_):
    trustee = as_("trustee")
    trustee.post(ADD, filled(severity="red", text="<em>Lost</em>\x01\r\n=1+1"))

    for path in (*ANYWHERE[:3], "/schemes/ALPHA/", "/entities/"):
        assert "&lt;em&gt;Lost&lt;/em&gt; =1+1" in read(trustee, path)
        assert "<em>Lost" not in read(trustee, path)
    assert trustee.get("/schemes/ALPHA/workbook.xlsx").status_code == 200
