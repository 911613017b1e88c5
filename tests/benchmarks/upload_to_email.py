"""From posting a parent's new accounts to a real SMTP server holding the trustee's email."""

import statistics
import time

from tests.benchmarks.installs import STACKS, call, installed
from tests.mail_server import MailServer

SUBSIDIARIES = [f"SUB{number}" for number in range(10)]
RUNS = 10
HEADINGS = "reference,period_end,consolidated,turnover,pre_tax_profit,cash,current_liabilities,total_assets\n"


def accounts(reference, profit):
    return f"{reference},2024-12-31,yes,40000000,{profit},2000000,9000000,30000000\n"


def run():
    for stack in STACKS:
        server = MailServer()
        server.start()
        with installed(stack, EMAIL_URL=server.url) as portal:
            seconds = measure(portal, server)
        server.stop()
        median, worst = statistics.median(seconds), max(seconds)
        print(f"Upload to email, {stack}: median {median:.2f} s, worst {worst:.2f} s")


def measure(portal, server):
    portal.load(
        entities="reference,parent\n" + "".join(f"{each},TOP\n" for each in SUBSIDIARIES),
        accounts=HEADINGS + "".join(accounts(each, 1_000_000) for each in ("TOP", *SUBSIDIARIES)),
        employers="scheme,reference,members\n" + "".join(f"S1,{each},100\n" for each in SUBSIDIARIES),
    )
    portal.run("rescore")
    portal.add_person("admin@example.com", is_staff=True)
    portal.add_person("trustee@example.com", "trustee", scheme="S1")
    token = portal.run("issue_token", "admin@example.com").stdout.strip()
    portal.start()
    seconds = []
    for number in range(RUNS):
        time.sleep(1 + number / RUNS)  # Spread across the SQLite broker's polling interval.
        before = len(server.received)
        started = time.perf_counter()
        call(portal, token, "/api/v1/uploads/", HEADINGS + accounts("TOP", 5_000_000 * (-1) ** (number + 1)))
        while len(server.received) == before:
            if time.perf_counter() - started > 90:
                raise TimeoutError(f"No email came.\n{portal.output}")
            time.sleep(0.01)
        seconds.append(time.perf_counter() - started)
    time.sleep(3)
    # Any other email would have stopped the clock early.
    assert len(server.received) == RUNS, f"{len(server.received)} emails came for {RUNS} uploads"
    return seconds
