"""The shared filings, read with their tags ignored."""

import html.entities
import json
import re

import pytest
from defusedxml.ElementTree import fromstring

from schemes.intake.printed import company_number, pages_from_html, read_statements
from scoring.facts import FIGURES
from tests.schemes.intake.printed.sketches import values
from tests.shared_cases import CASES, needs_shared_cases

pytestmark = needs_shared_cases


def labelled(folder):
    path = CASES / folder / "expected.json"
    cases = json.loads(path.read_text()) if path.exists() else {}
    return [
        pytest.param(path.with_name(name), case, id=name) for name, case in cases.items() if "html" in name
    ]


def pages_of(path):
    def numeric(entity):
        return "".join(f"&#{ord(character)};" for character in html.entities.html5[entity[1]])

    text = path.read_text(encoding="utf-8-sig", errors="replace").lstrip()
    return pages_from_html(fromstring(re.sub(r"&(\w+;)", numeric, text)))


@pytest.mark.parametrize(("path", "case"), labelled("filings"))
def test_a_real_filing_gives_every_labelled_figure(path, case):
    pages = pages_of(path)
    year = read_statements(pages).years[0]
    expected = case["tagged"] | case["printed_only"]
    assert values(year).items() >= {name: expected[name] for name in FIGURES if name in expected}.items()
    assert (company_number(pages), str(year.period_end)) == (
        expected["company_number"],
        expected["period_end"],
    )


@pytest.mark.parametrize(("path", "case"), labelled("awkward"))
def test_an_awkward_filing_gives_no_wrong_figure(path, case):
    for year in read_statements(pages_of(path)).years[:1]:
        found = values(year)
        assert {name: case.get("figures", {}).get(name, value) for name, value in found.items()} == found
