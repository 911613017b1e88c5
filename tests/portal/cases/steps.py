from django.core.files.uploadedfile import SimpleUploadedFile

from portal.cases.models import Case
from tests.portal.people.steps import post
from tests.records import days_ago


def document(name="proof.pdf"):
    return SimpleUploadedFile(name, b"%PDF made up")


def raise_(client, topic, reference="MILL", **typed):
    return post(client, f"/entities/{reference}/help/{topic}", text="See the accounts.", **typed)


def challenge_cash(client, of="TOP", cash="5,000"):
    return raise_(client, f"figure/?figure=cash&of={of}&to={days_ago(550)}", cash=cash)


def latest():
    return Case.objects.latest("pk")


def act(client, action, **typed):
    return post(
        client, latest().get_absolute_url(), **{"action": action, "revision": latest().revision} | typed
    )


def adding(name, reference):
    return {"parent": name, "match": "/new", "new_name": name, "new_reference": reference}
