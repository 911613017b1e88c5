import json

import pytest

from schemes.intake.batch import IntakeError
from schemes.intake.filings import read_filing
from scoring.facts import FIGURES
from tests.shared_cases import CASES, needs_shared_cases

pytestmark = needs_shared_cases


def read_case(name):
    return read_filing(name, (CASES / "awkward" / name).read_bytes())


def test_each_gives_its_figures_with_no_doubt_but_those_allowed():
    cases = json.loads((CASES / "awkward" / "expected.json").read_text())
    for name, expected in ((name, case) for name, case in cases.items() if name.endswith("html")):
        filing = read_case(name)
        found = {
            **filing.figures,
            "consolidated": filing.consolidated,
            "accounts_type": "full" if filing.prints_profit and not filing.claims_to_be_small else "small",
        }
        doubted = [figure for figure in expected.get("or_doubt", ()) if figure not in found]
        wanted = {key: value for key, value in expected["figures"].items() if key not in doubted}
        assert {key: found.get(key) for key in wanted} == wanted, name
        assert len(filing.doubts) == len(doubted), name
        assert all(FIGURES[figure] in doubt for figure, doubt in zip(doubted, filing.doubts, strict=True)), (
            name
        )
        assert (filing.reference, str(filing.period_end)) == (
            expected["company_number"],
            expected["period_end"],
        )
        assert filing.balance_sheet_known, name


def test_another_countrys_number_is_refused_by_name():
    with pytest.raises(IntakeError, match="29990001, is from another country's register"):
        read_case("foreign-register-number.html")
