from dataclasses import replace

import pytest

from schemes.intake.batch import refusal
from schemes.pdf_jobs import jobs
from tests.portal.drafts.steps import reading
from tests.schemes.companies_house.conftest import house  # noqa: F401

CASTINGS, HOLDINGS = "01234567", "07654321"
_CASTINGS = {"reference": CASTINGS, "name": "Harbour Castings Limited"}
_READINGS = {
    "castings.pdf": _CASTINGS | {"ultimate_parent_named": "Harbour Holdings plc"},
    "earlier.pdf": _CASTINGS | {"ended": 550},
    "smudged.pdf": _CASTINGS | {"left_out": ["cash"]},
    "holdings.pdf": {"reference": HOLDINGS, "name": "HARBOUR HOLDINGS PLC", "consolidated": True},
    "mill.pdf": {},
    "nameless.pdf": {"reference": "CHARITY"},
}


@pytest.fixture(autouse=True)
def reader(monkeypatch):
    def read(name, content, reference, progress):
        if name == "nameless.pdf" and not reference:
            raise refusal(name, "It gives no company number.")
        return replace(reading(**_READINGS[name]), file=name)

    monkeypatch.setattr(jobs, "read_pdf_apart", read)
