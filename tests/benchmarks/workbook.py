"""Downloading the largest kind of workbook from a real server."""

import statistics
import time

from tests.benchmarks.installs import STACKS, call, installed
from tests.benchmarks.upload_to_email import HEADINGS, SUBSIDIARIES, accounts

RUNS = 30


def run():
    for stack in STACKS:
        with installed(stack) as portal:
            # With no consolidated accounts, the workbook has four scorecards and the parent's two.
            portal.load(
                entities="reference,parent\n" + "".join(f"{each},TOP\n" for each in SUBSIDIARIES),
                accounts=HEADINGS + "".join(accounts(each, 1).replace("yes", "no") for each in SUBSIDIARIES),
            )
            portal.run("rescore")
            portal.add_person("admin@example.com", is_staff=True)
            token = portal.run("issue_token", "admin@example.com").stdout.strip()
            portal.start()
            time.sleep(5)  # Until the worker has started.
            times = []
            for _ in range(RUNS):
                started = time.perf_counter()
                call(portal, token, "/api/v1/entities/SUB1/what-if.xlsx")
                times.append((time.perf_counter() - started) * 1000)
        print(f"Workbook, {stack}: median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms")
