"""How long people wait for pages, alone and in a crowd. `scale` runs these against its book."""

import statistics
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import httpx

from portal.levy.year_choice import outlook_key

#: How many fetches, unless they take more than so many seconds. A slow page gets fewer.
WARMING_UP, MEASURING = (10, 3), (60, 10)
STAFFS_LISTS = {
    "by name": "order=name",
    "the most weakened first": "order=weakened",
    "in band 5": "band=5",
    "that are weaker": "movement=weaker",
    "found by a search": "q=example+12",
    "on the last page": "page=999999",
}


def browser(url, session):
    # The server closes an idle connection after two seconds. A browser would try again, and httpx would not.
    limits, cookies = httpx.Limits(keepalive_expiry=1), {"sessionid": session}
    return httpx.Client(base_url=url, cookies=cookies, limits=limits, timeout=120, trust_env=False)


def alone(url, trustee, adviser, staff):
    """Each page's name and times."""
    (session, scheme, reference), advising = trustee, adviser["session"]
    paths = {
        f"Home, 100 schemes with {adviser['breaches']} open breaches": (advising, "/"),
        "Scheme page, a few employers": (advising, f"/schemes/{adviser['scheme']}/"),
        "Scheme page, 500 employers": (session, f"/schemes/{scheme}/"),
        "  its board paper's page": (session, f"/schemes/{scheme}/report/"),
        "  its levy page": (session, f"/schemes/{scheme}/levy/?year={outlook_key()}"),
        "Entity page": (session, f"/entities/{reference}/"),
        "Portfolio, 2,000 entities": (session, "/entities/"),
        "Staff's home": (staff, "/"),
        "Staff's list of every entity": (staff, "/entities/"),
        **{f"  {name}": (staff, f"/entities/?{query}") for name, query in STAFFS_LISTS.items()},
    }
    for name, (viewer, path) in paths.items():
        with browser(url, viewer) as client:
            yield name, _timed(client.get, path)
    with browser(url, session) as client:
        path = f"/schemes/{scheme}/report/"
        client.get(path)
        form = {"csrfmiddlewaretoken": client.cookies["csrftoken"]}
        yield "Board paper as a PDF, 500 employers", _timed(client.post, path, data=form)


def _timed(fetch, path, **options):
    def fetched(most, seconds):
        times = []
        while len(times) < 2 or (len(times) < most and sum(times) < seconds * 1000):
            started = time.perf_counter()
            fetch(path, **options).raise_for_status()
            times.append((time.perf_counter() - started) * 1000)
        return times

    fetched(*WARMING_UP)
    times = fetched(*MEASURING)
    p95 = statistics.quantiles(times, n=20, method="inclusive")[-1]
    return f"median {statistics.median(times):,.0f} ms, p95 {p95:,.0f} ms, of {len(times)}"


def in_a_crowd(url, users, work):
    """How many pages were asked for while `work` ran, and how many failed."""

    def browse(session, scheme, reference):
        statuses = Counter()
        with browser(url, session) as client:
            while not running.done():
                for path in (f"/schemes/{scheme}/", f"/entities/{reference}/", "/entities/"):
                    try:
                        statuses[client.get(path).status_code] += 1
                    except httpx.HTTPError as error:
                        statuses[type(error).__name__] += 1
                    time.sleep(3)
        return statuses

    with ThreadPoolExecutor(len(users) + 1) as pool:
        running = pool.submit(work)
        statuses = sum(pool.map(lambda each: browse(*each), users), Counter())
    running.result()
    errors = ", ".join(f"{count} of {kind}" for kind, count in statuses.items() if kind != 200)
    return f"{statuses.total():,} pages, errors: {errors or 'none'}"
