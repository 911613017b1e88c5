import re

from django.core import mail

from tests.records import workers


def post(client, url, **data):
    with workers():
        return client.post(url, data)


def last_link(to):
    """The path of the first link in the newest email to this address."""
    message = next(each for each in reversed(mail.outbox) if each.to == [to])
    return re.search(r"http://[^/]+(/\S*)", message.body)[1]


def sign_in(client, email, password):
    return client.post("/account/login/", {"login": email, "password": password})


def is_signed_in(client):
    return client.get("/account/").status_code == 200
