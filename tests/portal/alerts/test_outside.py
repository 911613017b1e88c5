from portal.alerts.models import Alert, Subscription
from schemes.models import OutsideScore
from schemes.store import remove
from tests.portal.outside_scores.steps import record, row
from tests.records import workers


def test_a_new_score_that_differs_alerts_those_who_asked(people, mailoutbox):
    record(row("creditsafe", 72, 40))
    record(row("creditsafe", 60, 20), row("creditsafe", 45, 10))

    [email] = mailoutbox
    assert email.to == ["trustee@example.com"]
    assert email.subject == "Millrace Paper: Creditsafe score weaker, at 45 out of 100 (band C)"
    assert "was 72 out of 100 (band A)" in email.body
    assert "/entities/MILL/outside/" in email.body

    Subscription.objects.update(outside_score=False)
    record(row("creditsafe", 20, 5))
    assert Alert.objects.count() == 1


def test_history_repeats_and_future_scores_are_not_news(people):
    record(*(row("dnb_failure", 90 - month, 30 * month) for month in range(1, 13)))
    record(row("dnb_failure", 5, 500), row("dnb_failure", 89, 1), row("dnb_failure", 5, -9), row("ppf", 0.01))
    assert not Alert.objects.exists()


def test_several_providers_make_one_alert(people, mailoutbox):
    record(row("ppf", 0.001, 40), row("dnb_failure", 80, 40))
    record(row("ppf", 0.002), row("dnb_failure", 70))
    assert Alert.objects.get().headline == "2 outside scores changed"
    assert "Its D&B Failure Score was 80" in mailoutbox[0].body


def test_a_correction_or_removal_of_the_latest_score_says_what_it_is(people):
    record(row("creditsafe", 72, 40), row("creditsafe", 17))
    record(row("creditsafe", 71))
    with workers():
        remove(OutsideScore.objects.get(value=71), reason="Another company's")
    corrected, removed = Alert.objects.order_by("pk")
    assert "corrected from 17 out of 100" in corrected.lines[0]
    assert "was removed" in removed.lines[0]
