"""A stand-in for The Gazette on loopback: the notice feed, and each notice's linked data."""

import json
import threading
from http.server import ThreadingHTTPServer

from django.utils import timezone

from schemes.companies_house.models import GazettePause, GazetteSearch
from schemes.gazette.tasks import search_gazette
from tests.companies_house_server import _Handler
from tests.records import workers

PETITION, DISMISSAL, ORDER, ADMINISTRATORS = "2450", "2461", "2452", "2410"


class GazetteStandIn:
    def __init__(self):
        self.notices, self.requests = {}, []
        #: Bodies to send as they are, by path, and headers to add, by host.
        self.bodies, self.headers = {}, {}
        self.page_size = 100
        self._faults = []
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.stand_in, self._server.host = self, "gazette"
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.005,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def publish(self, number, code, on, *, name="FICTIONAL CASTINGS LIMITED", mentions=()):
        """A notice about one company, which may mention others, such as a creditor. Returns its id."""
        id_ = str(9_000_001 + len(self.notices))
        self.notices[id_] = {
            "entry": {
                "id": f"{self.url}/id/notice/{id_}",
                "f:notice-code": code,
                "title": name,
                "published": f"{on}T01:05:00",
            },
            "company": {"name": name, "companyNumber": number},
            "words": {number, *mentions},
        }
        return id_

    def fail(self, part_of_path, status, *, times=1, headers=None):
        self._faults += [(part_of_path, status, headers or {})] * times

    def answer(self, request):
        self.requests.append(request)
        if fault := next((each for each in self._faults if each[0] in request.path), None):
            self._faults.remove(fault)
            return fault[1], fault[2], b"<html>Sorry</html>"
        body = self.bodies.get(request.path) or self._body(request.path, request.query)
        return (200, {}, json.dumps(body).encode()) if body else (404, {}, b"")

    def _body(self, path, query):
        if path == "/insolvency/notice/data.json":
            return self._feed(query)
        notice = query.get("view") == "linked-data" and self.notices.get(path.split("/")[-2])
        return notice and {"result": {"primaryTopic": {"isAbout": {"company": notice["company"]}}}}

    def _feed(self, query):
        found = [
            each["entry"]
            for each in self.notices.values()
            if ("text" not in query or query["text"] in each["words"])
            and query.get("noticetype") in (None, each["entry"]["f:notice-code"])
        ]
        found.sort(key=lambda each: each["published"], reverse=query.get("sort-by") == "latest-date")
        size = min(int(query.get("results-page-size", 10)), self.page_size)
        page = found[(int(query.get("results-page", 1)) - 1) * size :][:size]
        entry = {"entry": page if len(page) > 1 else page[0]} if page else {}
        return {"f:total": str(len(found)), **entry}


def take_turn():
    """One turn, as if any rest were over."""
    GazettePause.objects.update(until=timezone.now())
    with workers():
        search_gazette()


def next_round():
    """The next day's search for every company."""
    GazetteSearch.objects.update(due_at=timezone.now())
    for _ in range(50):
        take_turn()
        if not GazetteSearch.objects.filter(due_at__lte=timezone.now()).exists():
            break
