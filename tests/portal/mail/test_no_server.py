import pytest
from django.core.management import call_command

NOTICE = "This portal sends no email"
PAGES = (
    "/schemes/ALPHA/people/",
    "/entities/MILL/people/",
    "/staff/people/",
    "/staff/mail/",
    "/alerts/",
    "/schemes/ALPHA/alerts/",
    "/account/password/reset/",
    "/account/password/reset/done/",
)


@pytest.mark.parametrize("url", ["", "smtp://127.0.0.1"])
def test_a_page_that_would_send_says_if_it_cannot(as_, settings, url):
    settings.EMAIL_URL, admin = url, as_("admin")
    assert {each: NOTICE in admin.get(each).text for each in PAGES} == dict.fromkeys(PAGES, not url)


def test_a_test_message_is_not_called_sent(as_):
    assert "Nothing was sent" in as_("admin").post("/staff/mail/", {"to": "a@example.com"}, follow=True).text


@pytest.mark.parametrize(
    ("url", "words"), [("", "No email is sent"), ("smtp://127.0.0.1", "will be emailed")]
)
def test_grant_says_whether_it_emails(db, settings, capsys, url, words):
    settings.EMAIL_URL = url
    call_command("grant", "new@example.com", role="admin")
    assert words in capsys.readouterr().out
