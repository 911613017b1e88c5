import smtplib
from datetime import timedelta

import pytest
from celery import signals
from django.utils import timezone

from portal.mail import delivery, failures, holds, tasks
from portal.mail.models import Message
from tests.portal.mail.test_delivery import queue
from tests.records import person, workers

QUOTA = "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException"


@pytest.fixture
def server(server, use):
    use(f"smtp://me:short@127.0.0.1:{server.port}")
    server.start(auth_require_tls=False)
    return server


@pytest.fixture
def reader(db):
    return person("reader@example.com")


def states():
    return list(Message.objects.order_by("pk").values_list("status", flat=True))


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (QUOTA, "LIMIT"),
        ("554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException", "LIMIT"),
        ("552 5.2.2 Sending quota exceeded", "LIMIT"),
        ("432 4.3.2 Concurrent connections limit exceeded", "LIMIT"),
        ("550 5.4.5 Daily user sending quota exceeded", "LIMIT"),
        ("450 4.2.1 Peak SMTP relay limit exceeded for customer", "LIMIT"),
        ("421 4.7.0 Try again later, closing connection", "LIMIT"),
        ("450 4.7.1 <a@example.com>: Recipient address rejected: Policy Rejection- Quota Exceeded.", "LIMIT"),
        ("554 5.2.252 SendAsDenied; a@example.com not allowed to send as b@example.com", "SENDER"),
        ("553 5.7.1 <a@example.com>: Sender address rejected: not owned by user b", "SENDER"),
        ("550 5.1.8 Access denied, bad outbound sender", "SENDER"),
        ("530 5.7.0 Authentication required", "SIGN_IN"),
        ("550 5.7.30 Basic authentication is not supported for Client Submission", "SIGN_IN"),
        ("530 5.7.0 Must issue a STARTTLS command first", "ENCRYPTION"),
        ("554 5.7.1 <a@example.com>: Relay access denied", "RELAY"),
        ("421 4.3.0 Temporary System Problem", "UNREACHABLE"),
        ("550 5.1.1 <a@example.com>: User unknown in relay recipient table", "MESSAGE"),
        ("550 <throttle.relay@example.com> is not known here", "MESSAGE"),
        ("452 4.2.2 The email account that you tried to reach is over quota", "MESSAGE"),
        ("450 4.2.1 The user you are trying to contact is receiving mail too quickly", "MESSAGE"),
        ("552 Message size limit exceeded", "MESSAGE"),
    ],
)
def test_a_reply_is_understood_by_its_words_and_kept_whole(reply, cause):
    code, text = int(reply[:3]), reply[4:].encode()
    for error in (smtplib.SMTPDataError(code, text), smtplib.SMTPRecipientsRefused({"a": (code, text)})):
        failure = failures.understand(error, is_connected=True)
        assert (failure.cause.name, failure.words) == (cause, reply)


@pytest.mark.parametrize(
    ("stage", "reply"),
    [("AUTH", "535 No"), ("MAIL", "550 No"), ("RCPT", "554 Relay access denied"), ("DATA", QUOTA)],
)
def test_a_refused_account_holds_all_mail_which_then_goes_by_itself(
    server, reader, time_machine, stage, reply
):
    server.refusals[stage] = reply
    for _ in range(3):
        queue(reader)
        delivery.send_due()
    assert (states(), len(server.sign_ins), holds.current().answer) == (["waiting"] * 3, 1, reply)

    server.refusals.clear()
    time_machine.move_to(timezone.now() + holds.FIRST_WAIT)
    delivery.send_due()
    assert (states(), len(server.sign_ins), holds.current()) == (["sent"] * 3, 2, None)


def test_sign_in_is_tried_ever_more_slowly(server, reader, time_machine):
    time_machine.move_to(timezone.now(), tick=False)
    server.refusals["AUTH"], waits = "535 5.7.8 The password short is wrong", []
    queue(reader)
    for _ in range(6):
        delivery.send_due()
        waits.append((holds.current().retry_at - timezone.now()) / timedelta(minutes=1))
        time_machine.move_to(holds.current().retry_at, tick=False)
    assert waits == [5, 10, 20, 40, 60, 60]
    assert holds.current().answer == "535 5.7.8 The password [hidden] is wrong"
    assert [holds.may_send(), holds.may_send()] == [True, False]


def test_a_restart_ends_the_wait(server, reader, monkeypatch):
    server.refusals["AUTH"] = "535 No"
    queue(reader)
    delivery.send_due()
    monkeypatch.setattr("portal.mail.tasks.connection.close", lambda: None)
    assert tasks.try_new_settings in signals.worker_ready._live_receivers(None)
    tasks.try_new_settings()
    assert holds.may_send()


def test_one_address_that_cannot_be_relayed_to_does_not_hold_the_rest_for_good(server, reader, time_machine):
    server.refusals[reader.email] = "554 5.7.1 Relay access denied"
    queue(reader)
    queue(person("colleague@example.com"))
    for _ in range(2):
        delivery.send_due()
        time_machine.move_to(timezone.now() + holds.FIRST_WAIT)
    assert (states(), holds.current()) == (["refused", "sent"], None)


def test_staff_are_warned_on_every_page_and_can_resume(server, people, as_):
    server.refusals["DATA"] = QUOTA
    queue(people.trustee)
    delivery.send_due()
    admin, trustee = as_("admin"), as_("trustee")

    assert "No email is going out" in admin.get("/schemes/ALPHA/").text
    assert all(QUOTA in admin.get(each).text for each in ("/staff/mail/", "/staff/status/"))
    page = trustee.get("/alerts/").text
    assert ("Email is delayed" in page, QUOTA in page, "/staff/mail/" in page) == (True, False, False)

    server.refusals.clear()
    with workers():
        admin.post("/staff/mail/")
    assert states() == ["sent"]
    assert "No email is going out" not in admin.get("/schemes/ALPHA/").text


def test_a_test_message_shows_the_answer_and_success_lifts_a_hold(server, people, as_):
    def answer(to="it@example.com"):
        with workers():
            return as_("admin").post("/staff/mail/", {"to": to}, follow=True).text

    server.refusals["MAIL"] = "550 <b>Not you</b>"
    assert "“550 &lt;b&gt;Not you&lt;/b&gt;” What to do: Set PORTAL_EMAIL_FROM" in answer()
    queue(people.trustee)
    delivery.send_due()
    server.refusals.clear()
    assert "Enter a valid email address" in answer("nonsense")
    assert as_("trustee").post("/staff/mail/", {"to": "it@example.com"}).status_code == 404

    assert "250 2.0.0 Queued as &lt;1&gt;" in answer()
    assert [each["To"] for each in server.received] == ["it@example.com", "trustee@example.com"]
    server.stop()
    assert "Check the host and port" in answer()
