"""On the embedded set-up, which has one worker, a PDF holds nothing up and outlives that worker."""

import os
import signal
import subprocess

import httpx
import pytest

from tests.records import HEALTHY, STRUGGLING, accounts
from tests.schemes.intake.pdfs.builder import FIGURES, scan
from tests.system.portal_process import eventually, is_running

pytestmark = pytest.mark.system


def table(row):
    return "\n".join(",".join(map(str, each)) for each in (row, row.values()))


def test_a_stalled_reading_delays_no_alert_and_survives_its_worker(sqlite_portal):
    portal = sqlite_portal
    portal.load(accounts=table(accounts("MILL", HEALTHY)), employers="scheme,reference\nALPHA,MILL\n")
    portal.run("rescore")
    portal.add_person("admin@example.com", is_staff=True)
    portal.add_person("trustee@example.com", "trustee", scheme="ALPHA")
    token = portal.run("issue_token", "admin@example.com").stdout.strip()
    worker = portal.start().children()["worker"]

    def reader():
        found = subprocess.run(["pgrep", "-P", str(worker)], capture_output=True, text=True).stdout.split()
        return found and int(found[0])

    headers = {"Authorization": f"Bearer {token}"}
    with httpx.Client(base_url=portal.url, headers=headers, trust_env=False, timeout=60) as api:
        assert api.post("/api/v1/uploads/", files={"file": ("scan.pdf", scan())}).is_success
    stalled = eventually(reader)
    os.kill(stalled, signal.SIGSTOP)
    try:
        portal.load(accounts=table(accounts("MILL", STRUGGLING, ended=185, filed=1)))
        assert eventually(
            lambda: any(b"weakened" in each.read_bytes() for each in portal.data.glob("mail/*.eml"))
        )
        assert portal.python("print(PdfJob.objects.get().status)") == "waiting"
        os.kill(worker, signal.SIGKILL)
    finally:
        os.kill(stalled, signal.SIGCONT)
    assert eventually(lambda: not is_running(stalled))

    # As the scheduler would, once the dead worker had been silent for long enough.
    portal.python(
        "from django.utils import timezone; from schemes.pdf_jobs.tasks import read_pdfs; "
        "PdfJob.objects.update(claimed_until=timezone.now()); read_pdfs.delay()"
    )
    turnover = eventually(
        lambda: portal.python("print(*(each.values['turnover'] for each in Draft.objects.all()))")
    )
    assert float(turnover) == FIGURES["turnover"]
