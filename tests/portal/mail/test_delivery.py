from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from django.utils import timezone

from portal.mail import delivery, outbox
from portal.mail.models import Message
from tests.records import workers


def queue(user, subject="Hello", **about):
    return outbox.queue(user, subject, "mail/base", {}, **about)


def test_mail_waits_longer_each_time_and_arrives_once_when_the_server_is_back(server, people, time_machine):
    time_machine.move_to(timezone.now(), tick=False)
    message, waits = queue(people.trustee), []
    for _ in range(10):
        delivery.send_due()
        message.refresh_from_db()
        waits.append((message.next_attempt_at - timezone.now()).total_seconds())
        time_machine.move_to(message.next_attempt_at, tick=False)
    assert waits == [5, 10, 20, 40, 80, 160, 320, 640, 900, 900]

    server.start()
    delivery.send_due()
    delivery.send_due()

    [email] = server.received
    assert [part.get_content_type() for part in email.iter_parts()] == ["text/plain", "text/html"]
    assert Message.objects.values_list("status", "text", "last_error").get() == ("sent", "", "")


def test_a_refused_address_holds_up_no_other_and_staff_can_try_it_again(server, people, as_):
    server.refusals["trustee@example.com"] = "550 No such mailbox"
    server.start()
    queue(people.trustee)
    queue(people.delegate)

    delivery.send_due()

    assert [email["To"] for email in server.received] == ["delegate@example.com"]
    assert "No such mailbox" in as_("admin").get("/staff/mail/").text
    assert as_("trustee").get("/staff/mail/").status_code == 404

    server.refusals.clear()
    with workers():
        as_("admin").post("/staff/mail/")
    assert len(server.received) == 2


def test_a_message_claimed_by_a_worker_that_died_is_sent_after_the_lease(
    people, mailoutbox, monkeypatch, time_machine
):
    queue(people.trustee)
    with monkeypatch.context() as patch:
        patch.setattr(delivery, "_attempt", lambda message, connection: False)
        delivery.send_due()

    delivery.send_due()
    assert mailoutbox == []

    time_machine.move_to(timezone.now() + delivery.LEASE + timedelta(seconds=1))
    delivery.send_due()
    assert len(mailoutbox) == 1


@pytest.mark.parametrize("about", [{"schemes": ["ALPHA"]}, {"entities": ["YARD", "MILL"]}])
def test_mail_about_what_its_reader_cannot_see_is_cancelled(people, mailoutbox, about):
    queue(people.outsider, **about)

    delivery.send_due()

    assert (mailoutbox, Message.objects.get().status) == ([], "cancelled")


def test_without_a_server_each_message_is_a_file_and_a_subject_is_one_line(settings, people, tmp_path):
    settings.EMAIL_BACKEND, settings.DATA_DIR = "portal.mail.backends.FolderBackend", tmp_path
    queue(people.trustee, "One\r\nBcc: two@example.com")

    delivery.send_due()

    [file] = (tmp_path / "mail").iterdir()
    email = message_from_bytes(file.read_bytes(), policy=policy.default)
    assert (file.suffix, email["Subject"], email["Bcc"]) == (".eml", "One Bcc: two@example.com", None)
    assert Message.objects.get().get_status_display() == "Not sent"
