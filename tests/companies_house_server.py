"""A stand-in for Companies House on loopback: the API, the document host and the store behind it."""

import base64
import json
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

KEY = "made-up-key"
SIGNATURE = "made-up-signature"
IXBRL, PDF = "application/xhtml+xml", "application/pdf"
#: As a fault's status: close the connection without answering.
HANG_UP = 0


@dataclass
class Company:
    profile: dict
    filings: list = field(default_factory=list)
    charges: list = field(default_factory=list)
    cases: list = field(default_factory=list)
    controllers: list = field(default_factory=list)


@dataclass
class Request:
    host: str
    path: str
    query: dict
    headers: dict


class StandIn:
    def __init__(self):
        self.companies, self.documents, self.requests = {}, {}, []
        #: Bodies to send as they are, by path, and headers to add, by host.
        self.bodies, self.headers = {}, {}
        self.page_size = 100
        self._faults, self._servers = [], {}
        for host in ("api", "documents", "store"):
            server = self._servers[host] = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
            server.stand_in, server.host = self, host
            threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()

    def url(self, host):
        return f"http://127.0.0.1:{self._servers[host].server_port}"

    def close(self):
        for server in self._servers.values():
            server.shutdown()
            server.server_close()

    def company(self, number, name="FICTIONAL CASTINGS LIMITED", **profile):
        usual = {"company_number": number, "company_name": name, "company_status": "active", "type": "ltd"}
        self.companies[number] = Company(usual | profile)
        return self.companies[number]

    def file(self, number, period_end, filed_on, formats, *, description="accounts-with-accounts-type-full"):
        """Files accounts, with their content by media type. Returns the document's id."""
        document = f"doc{len(self.documents)}"
        self.documents[document] = formats
        item = {
            "transaction_id": f"filing-{document}",
            "category": "accounts",
            "date": str(filed_on),
            "description": description,
            "description_values": {"made_up_date": str(period_end)},
            "links": {"document_metadata": f"{self.url('store')}/document/{document}"},
        }
        self.companies[number].filings.insert(0, item)
        return document

    def fail(self, part_of_path, status, *, times=1, headers=None):
        self._faults += [(part_of_path, status, headers or {})] * times

    def mend(self):
        self._faults.clear()

    def paths(self, host):
        return [each.path for each in self.requests if each.host == host]

    def answer(self, request):
        self.requests.append(request)
        if fault := next((each for each in self._faults if each[0] in request.path), None):
            self._faults.remove(fault)
            return fault[1], fault[2], b"<html>Sorry</html>"
        parts = request.path.strip("/").split("/")
        if request.host == "store":
            if "authorization" in request.headers or request.query.get("signature") != SIGNATURE:
                return 400, {}, b""
            return 200, {}, self.documents[parts[1]][request.query["type"]]
        if request.headers.get("authorization") != f"Basic {base64.b64encode(f'{KEY}:'.encode()).decode()}":
            return 401, {}, b'{"error": "Invalid Authorization"}'
        if parts[-1] == "content":
            wanted = request.headers["accept"].replace("+", "%2B")
            address = f"{self.url('store')}/signed/{parts[1]}?type={wanted}&signature={SIGNATURE}"
            return 302, {"Location": address}, b""
        body = self.bodies.get(request.path) or self._body(parts, request.query)
        return (200, {}, json.dumps(body).encode()) if body else (404, {}, b"")

    def _body(self, parts, query):
        if parts[0] == "document":
            formats = self.documents.get(parts[1])
            return formats and {
                "resources": {kind: {"content_length": len(each)} for kind, each in formats.items()}
            }
        if parts[0] == "search":
            profiles = (each.profile for each in self.companies.values())
            found = [
                each | {"title": each["company_name"], "address_snippet": "1 Made-up Street, Nowhere"}
                for each in profiles
                if query["q"].upper() in each["company_name"].upper()
            ]
            return self._page(found, query) | {"total_results": len(found)}
        if not (company := self.companies.get(parts[1])):
            return None
        if len(parts) == 2:
            return company.profile
        if parts[2] == "insolvency":
            return company.cases and {"cases": company.cases}
        if parts[2] == "persons-with-significant-control":
            items = company.controllers
            return items and self._page(items, query) | {"total_results": len(items)}
        filings = [each for each in company.filings if query.get("category") in (None, each.get("category"))]
        items = company.charges if parts[2] == "charges" else filings
        return items and self._page(items, query) | {"total_count": len(items)}

    def _page(self, items, query):
        start = int(query["start_index"])
        return {"items": items[start : start + min(int(query["items_per_page"]), self.page_size)]}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        stand_in, address = self.server.stand_in, urlsplit(self.path)
        sent = {name.lower(): value for name, value in self.headers.items()}
        request = Request(self.server.host, address.path, dict(parse_qsl(address.query)), sent)
        status, headers, body = stand_in.answer(request)
        if status != HANG_UP:
            self.send_response(status)
            for name, value in (stand_in.headers.get(request.host, {}) | headers).items():
                self.send_header(name, str(value))
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *args):
        pass
