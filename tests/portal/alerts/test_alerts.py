import re
from datetime import UTC, datetime

import pytest
from django.test import Client

from portal.access.models import Membership
from portal.alerts.models import Alert, Subscription
from portal.alerts.tasks import email_alerts
from portal.mail.models import Message
from portal.mail.tasks import send_mail
from schemes.rescoring.worker import rescore_next
from schemes.store import store
from schemes.tasks import keep_scores_current
from scoring.explanation.plain_words import percent
from tests.records import STRUGGLING, accounts, batch_of, current, days_ago, load, workers


@pytest.fixture(autouse=True)
def a_wednesday(time_machine):
    time_machine.move_to(datetime(2026, 6, 10, 12, tzinfo=UTC))


def bad_news(reference="MILL", **columns):
    return {"accounts": [accounts(reference, STRUGGLING, ended=185, filed=1, **columns)]}


def sweep():
    for task in (keep_scores_current, email_alerts, send_mail):
        with workers():
            task()


def follow(user, **choices):
    subject = {} if "entity_id" in choices else {"scheme_id": "ALPHA"}
    Subscription.objects.update_or_create(user=user, **subject, defaults=choices)


def headlines(user):
    return list(Alert.objects.filter(user=user).order_by("pk").values_list("headline", flat=True))


def test_a_trustee_is_told_what_moved_and_why_and_nobody_else_is(people, mailoutbox):
    before = current("MILL")

    load(**bad_news())

    after = current("MILL")
    [email] = mailoutbox
    assert email.to == ["trustee@example.com"]
    assert email.subject == f"Millrace Paper: weakened from band {before.band} to band {after.band}"
    for body, minus in ((email.body, "-"), (email.alternatives[0].content, "-\N{WORD JOINER}")):
        assert re.search(f"rose from {percent(before.probability)} .* to {percent(after.probability)}", body)
        assert f"Profit before tax went from £1,500,000 to {minus}£2,000,000" in body
        assert "http://127.0.0.1:8000/entities/MILL/" in body


SMALL_MOVE = lambda: {"accounts": [accounts("MILL", cash=1_950_000)]}  # noqa: E731
NEW_CHARGE = lambda: {"charges": [{"reference": "MILL", "created_on": days_ago(3)}]}  # noqa: E731


@pytest.mark.parametrize(
    ("choice", "heard", "unheard"),
    [
        ({"score_change": True}, SMALL_MOVE, NEW_CHARGE),
        ({"band_change": True}, bad_news, SMALL_MOVE),
        ({"move_percent": 10}, bad_news, SMALL_MOVE),
        ({"threshold_percent": 0.05}, bad_news, SMALL_MOVE),
        ({"new_accounts": True}, lambda: {"accounts": [accounts("BANK")]}, NEW_CHARGE),
        (
            {"new_charge": True},
            NEW_CHARGE,
            lambda: {"charges": [{"reference": "MILL", "created_on": days_ago(900)}]},
        ),
        ({"scorecard_or_parent": True}, lambda: bad_news(turnover=5_000_000), SMALL_MOVE),
        (
            {"scorecard_or_parent": True},
            lambda: {"entities": [{"reference": "MILL", "parent": "YARD"}]},
            bad_news,
        ),
        (
            {"insolvency": True},
            lambda: {"entities": [{"reference": "MILL", "insolvent_on": days_ago(1)}]},
            bad_news,
        ),
    ],
)
def test_each_choice_hears_its_own_kind_of_news(people, choice, heard, unheard):
    follow(people.delegate, **choice)

    load(**unheard())
    assert headlines(people.delegate) == []

    load(**heard())
    [headline] = headlines(people.delegate)
    assert headline


def test_accounts_are_reported_once_when_they_fall_overdue(people, time_machine):
    follow(people.delegate, overdue_accounts=True)

    for days, expected in ((30, []), (90, ["accounts overdue"]), (30, ["accounts overdue"])):
        time_machine.move_to(days_ago(-days))
        sweep()
        assert headlines(people.delegate) == expected


def test_an_entitys_settings_override_its_schemes(people):
    Subscription.objects.create(user=people.trustee, entity_id="MILL", insolvency=True)

    load(**bad_news())

    assert headlines(people.trustee) == []


def test_an_ageing_charge_is_news_only_when_the_band_moves(settings, time_machine, people):
    settings.SCORE_MODEL = "experian-2019"
    load(
        accounts=[accounts("MILL", STRUGGLING)], charges=[{"reference": "MILL", "created_on": days_ago(200)}]
    )
    Alert.objects.all().delete()
    bands, scores = [current("MILL").band], {current("MILL").probability}

    for _ in range(8):
        time_machine.move_to(days_ago(-200))
        sweep()
        bands.append(current("MILL").band)
        scores.add(current("MILL").probability)

    assert len(scores) == 9
    overdue, *moves = headlines(people.trustee)
    assert overdue == "accounts overdue"
    assert 0 < len(moves) == len(set(bands)) - 1 < 8


def test_a_first_load_of_history_is_not_news(people, mailoutbox):
    load(employers=[{"scheme": "ALPHA", "reference": reference} for reference in ("N1", "N2")])
    load(
        accounts=[
            accounts(each, ended=550 + 365 * n, filed=400 + 365 * n)
            for each in ("N1", "N3")
            for n in range(4)
        ],
        employers=[{"scheme": "ALPHA", "reference": "N3"}],
    )
    assert mailoutbox == []

    load(accounts=[accounts("N2")])
    assert "now has a score" in mailoutbox[0].subject


def test_one_upload_makes_one_email_however_many_chunks_it_takes(people, mailoutbox, monkeypatch):
    references = [f"E{number}" for number in range(30)]
    load(
        accounts=list(map(accounts, references)),
        employers=[{"scheme": "ALPHA", "reference": r} for r in references],
    )
    monkeypatch.setattr("schemes.rescoring.worker.CHUNK", 4)
    store(batch_of(accounts=[accounts(each, STRUGGLING) for each in references]), reason="News")

    while True:
        with workers():
            if not rescore_next():
                break

    [email] = mailoutbox
    assert email.subject.endswith("and 29 more")
    assert "There are 5 more" in email.body
    assert len(headlines(people.trustee)) == 30


def test_nothing_is_repeated_by_redelivered_tasks_or_the_same_file(people, mailoutbox):
    load(**bad_news())
    load(**bad_news())
    sweep()
    sweep()

    assert len(mailoutbox) == 1


@pytest.mark.parametrize(("frequency", "day"), [("daily", 11), ("weekly", 15)])
def test_a_digest_goes_at_seven_in_the_uk(people, mailoutbox, time_machine, frequency, day):
    follow(people.trustee, frequency=frequency)
    load(**SMALL_MOVE())
    load(**bad_news())

    time_machine.move_to(datetime(2026, 6, day, 5, 59, tzinfo=UTC))
    sweep()
    assert mailoutbox == []

    time_machine.move_to(datetime(2026, 6, day, 6, 1, tzinfo=UTC))
    sweep()
    assert [email.subject.endswith("and 1 more") for email in mailoutbox] == [True]


def test_a_removed_person_gets_no_digest_and_sees_no_alerts(as_, people, mailoutbox, time_machine):
    follow(people.delegate, score_change=True, frequency="daily")
    load(**bad_news())
    assert "Millrace" in as_("delegate").get("/alerts/").text

    Membership.objects.get(user=people.delegate).delete()
    time_machine.move_to(days_ago(-2))
    sweep()

    assert [email.to for email in mailoutbox] == [["trustee@example.com"]]
    assert "Millrace" not in as_("delegate").get("/alerts/").text
    assert not people.delegate.subscriptions.exists()


def test_a_waiting_email_is_rewritten_without_what_its_reader_lost(people, mailoutbox, monkeypatch):
    extra = Membership.objects.create(user=people.outsider, role="trustee", scheme_id="ALPHA")
    with monkeypatch.context() as patch:
        patch.setattr("portal.mail.delivery.send_due", lambda: False)
        load(**bad_news("TOP", consolidated=True))
    assert "Millrace" in Message.objects.get(user=people.outsider).text

    extra.delete()
    sweep()
    sweep()

    [email] = [each for each in mailoutbox if each.to == ["outsider@example.com"]]
    assert "Yardarm" in email.body
    assert "Millrace" not in email.subject + email.body


def test_unsubscribing_acts_on_post_only(people, mailoutbox):
    load(**SMALL_MOVE())
    link = mailoutbox[0].extra_headers["List-Unsubscribe"].strip("<>")
    mail_program = Client(enforce_csrf_checks=True)

    assert mail_program.get(link).status_code == 200
    assert mail_program.post(link.rstrip("/") + "x/").status_code == 404
    assert people.trustee.subscriptions.get().frequency == "at_once"

    assert "have stopped" in mail_program.post(link, {"List-Unsubscribe": "One-Click"}).text
    load(**bad_news())
    assert (len(mailoutbox), len(headlines(people.trustee))) == (1, 2)


def test_a_name_stays_text_in_an_email(people, mailoutbox):
    load(entities=[{"reference": "MILL", "name": "<b>Mill</b> & Sons"}], **bad_news())

    [email] = mailoutbox
    assert "<b>Mill</b> & Sons" in email.body
    assert "&lt;b&gt;Mill&lt;/b&gt; &amp; Sons" in email.alternatives[0].content


def test_settings_are_saved_checked_and_removed_on_the_page(as_, people):
    client, path = as_("employer"), "/entities/MILL/alerts/"
    assert "There is a problem" in client.post(path, {"threshold_percent": 101, "frequency": "daily"}).text

    client.post(path, {"threshold_percent": "1%", "frequency": "daily"})
    assert people.employer.subscriptions.values_list("threshold_percent", "frequency").get() == (1, "daily")

    client.post(path, {"remove": ""})
    assert not people.employer.subscriptions.exists()


def test_a_companys_settings_start_from_those_of_all_its_schemes(as_, people):
    load(guarantees=[{"scheme": "BETA", "reference": "MILL"}])
    Membership.objects.create(user=people.delegate, role="delegate", scheme_id="BETA")
    client, path = as_("delegate"), "/entities/MILL/alerts/"
    assert "You do not follow this company yet" in client.get(path).text
    follow(people.delegate, insolvency=True, move_percent=30, frequency="weekly")
    Subscription.objects.create(
        user=people.delegate, scheme_id="BETA", new_charge=True, move_percent=10, frequency="daily"
    )

    shown = {each.name: each.value() for each in client.get(path).context["form"] if each.value()}

    assert shown == {"insolvency": True, "new_charge": True, "move_percent": "10", "frequency": "daily"}


@pytest.mark.parametrize("path", ["/schemes/ALPHA/alerts/", "/entities/MILL/alerts/"])
def test_an_outsider_cannot_subscribe(as_, path):
    assert as_("outsider").post(path, {"score_change": "on", "frequency": "at_once"}).status_code == 404


def test_alerts_are_new_until_marked_as_read(as_):
    load(**bad_news())
    client = as_("trustee")
    assert '<span class="count">1</span>' in client.get("/alerts/").text

    assert 'class="count"' not in client.post("/alerts/", follow=True).text
