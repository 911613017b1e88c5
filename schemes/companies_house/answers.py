"""Lets a check stop at any request, and later carry on from there."""

import time
from datetime import timedelta

from django.utils import timezone

from schemes.companies_house.client import JSON, Client
from schemes.companies_house.models import Answer, Check, Host
from schemes.companies_house.privacy import without_people

FRESH_FOR = timedelta(hours=1)


class OutOfTimeError(Exception):
    """The worker is needed for other things."""


class Answers:
    """Gives the answers that a check has already had, and asks for the rest until the deadline."""

    def __init__(self, check: Check, client: Client, deadline: float) -> None:
        self._check, self._client, self._deadline = check, client, deadline
        self._has_progressed = False
        # All or none, so that the pages of a list belong together.
        if check.answers.filter(is_document=False, received_at__lt=timezone.now() - FRESH_FOR).exists():
            forget_all_but_documents(check)
        self._kept = dict(check.answers.values_list("request", "pk"))

    def get(self, host: Host, path: str, accept: str) -> bytes | None:
        request = f"{path} as {accept}"
        if request in self._kept and (kept := Answer.objects.filter(pk=self._kept[request]).first()):
            return None if kept.content is None else bytes(kept.content)
        if self._has_progressed and time.monotonic() >= self._deadline:
            raise OutOfTimeError
        self._has_progressed = False  # Or a slow failure could use up every turn.
        content = self._client.get(host, path, accept)
        self._has_progressed = True
        if content is not None and accept == JSON:
            content = without_people(path, content)
        is_document = accept != JSON and content is not None
        self._check.answers.create(request=request, content=content, is_document=is_document)
        return content


def forget_all_but_documents(check: Check) -> None:
    check.answers.filter(is_document=False).delete()
