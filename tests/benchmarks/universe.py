"""A made-up book with the shape of the PPF's universe, at any multiple of its size."""

import csv
from contextlib import ExitStack
from datetime import date, timedelta
from random import Random

from tests.records import HEALTHY

ENTITIES, SCHEMES = 15_000, 6_000
#: The first scheme has this many employers. The first schemes together have a portfolio of 2,000.
BIG_SCHEME = 500
GROUP_SIZES = (1, 1, 1, 1, 1, 2, 2, 3, 4, 6, 11)
HEADINGS = {
    "entities": ["reference", "name", "parent", "sic_code", "not_for_profit", "charges_known"],
    "accounts": ["reference", "period_end", "filed_on", "accounts_type", "consolidated", *HEALTHY],
    "charges": ["reference", "created_on"],
    "ratings": ["reference", "agency", "rating"],
    "schemes": ["scheme", "name", "structure", "liabilities", "underfunding"],
    "employers": ["scheme", "reference", "members"],
}


def reference(number):
    return f"U{number:07d}"


def write(folder, scale=1):
    """Writes a CSV file for each table, and returns their paths."""
    random, today = Random(1), date.today()  # noqa: DTZ011
    entities, schemes = round(ENTITIES * scale), round(SCHEMES * scale)
    paths = {name: folder / f"{name}.csv" for name in HEADINGS}
    with ExitStack() as files:
        out = {
            name: csv.writer(files.enter_context(path.open("w", newline=""))) for name, path in paths.items()
        }
        for name, headings in HEADINGS.items():
            out[name].writerow(headings)
        head = end = 0
        for number in range(entities):
            if number == end:
                head, end = number, number + random.choice(GROUP_SIZES)
            own, parent = reference(number), reference(head) if number != head else ""
            is_charity = not parent and random.random() < 0.15
            out["entities"].writerow(
                [
                    own,
                    f"Example {number} Limited",
                    parent,
                    random.randrange(10, 99) * 1000 + 100,
                    is_charity,
                    True,
                ]
            )
            is_consolidated = not parent and end - head > 1 and random.random() < 0.7
            out["accounts"].writerows(_five_years(own, is_consolidated, today, random))
            if random.random() < 0.4:
                out["charges"].writerow([own, today - timedelta(days=random.randrange(5000))])
            if not parent and random.random() < 0.03:
                out["ratings"].writerow([own, "sp", random.choice(["A", "BBB", "BB+"])])
            scheme = (
                0
                if number < BIG_SCHEME
                else 1 + (number - BIG_SCHEME) * (schemes - 1) // (entities - BIG_SCHEME)
            )
            out["employers"].writerow([f"S{scheme:06d}", own, random.randrange(10, 3000)])
        for number in range(schemes):
            liabilities = round(10 ** random.uniform(6, 9))
            out["schemes"].writerow(
                [
                    f"S{number:06d}",
                    f"Example Scheme {number}",
                    "associated_lms",
                    liabilities,
                    liabilities // 6,
                ]
            )
    return list(paths.values())


def _five_years(own, is_consolidated, today, random):
    size, kind = 10 ** random.uniform(-1.5, 1.2), "small" if random.random() < 0.2 else "full"
    filed_on = today - timedelta(days=random.randrange(365))
    for back in range(5):
        figures = [round(value * size * random.uniform(0.6, 1.4)) for value in HEALTHY.values()]
        filed = filed_on - timedelta(days=365 * back)
        yield [own, filed - timedelta(days=240), filed, kind, is_consolidated, *figures]
