"""LibreOffice, given edited workbooks, must agree with the engine."""

import os
from datetime import date
from random import Random

import pytest

from scoring import load_levy_year
from tests.scoring.builders import MODELS, accounts, employer, scored
from tests.scoring.workbook.cases import GROUPS, named, trial, workbook_of
from tests.system.libreoffice import recalculated

pytestmark = pytest.mark.system
TRIALS = int(os.environ.get("WORKBOOK_TRIALS", "3"))


@pytest.mark.parametrize("model", MODELS)
def test_edited_workbooks_match_the_engine(model, tmp_path):
    random, workbooks, trials = Random(model), [], []
    for case, group in GROUPS.items():
        for _ in range(TRIALS):
            workbook = workbook_of(group, model)
            edit = trial(group, model, workbook.defined_names, random)
            for name, value in edit.cells.items():
                named(workbook, name).value = value
            workbooks.append(workbook)
            trials.append((case, edit))
    for (case, edit), result in zip(trials, recalculated(workbooks, tmp_path), strict=True):
        expected = edit.expected
        assert named(result, "score").value == pytest.approx(expected.probability, rel=1e-9, abs=1e-300), (
            case,
            edit.cells,
        )
        assert named(result, "band").value == load_levy_year().band(expected.probability)
        shown = [cell for sheet in result for row in sheet for cell in row]
        assert not [cell.coordinate for cell in shown if cell.data_type == "e"]
        if "rating" not in edit.cells:
            has_moved = expected.scorecard != scored(*GROUPS[case], model=model).scorecard
            assert named(result, "scorecard").value == expected.scorecard
            assert any("another scorecard" in str(cell.value) for cell in shown) == has_moved


def test_harm_that_the_score_misses_is_warned_of(tmp_path):
    loan = {"cash": 7e6, "current_assets": 11e6, "long_term_liabilities": 6e6}
    edits = [
        (loan, "Warning: Debts rise. Take no comfort"),
        (
            {"long_term_liabilities": 6e6, "shareholders_funds": 4e6},
            "Warning: Net worth falls. Debts rise. Take",
        ),
        ({"cash": 1_999_000}, "Warning: Cash falls. Take"),
        ({"fixed_assets": 7_999_000}, "Warning: Assets less debts fall. Take"),
        ({"debtors": None}, "Warning: A figure is left empty"),
        ({"charge_date": date(2019, 12, 1)}, "Warning: A lender ranks ahead"),
        ({"turnover": None}, "Warning: A figure is left empty"),
        ({"pre_tax_profit": 5e6}, ""),
    ]
    workbooks = [
        workbook_of(GROUPS["4"], "experian-2019" if "charge_date" in cells else "dnb-consultation")
        for cells, _ in edits
    ]
    for workbook, (cells, _) in zip(workbooks, edits, strict=True):
        for name, value in cells.items():
            named(workbook, name).value = value
    for (cells, warning), result in zip(edits, recalculated(workbooks, tmp_path), strict=True):
        front = result.worksheets[0]
        shown = front["F5"].value or ""
        assert shown.startswith(warning), cells
        assert bool(shown) == bool(warning) == any(each in front["F4"].value for each in ("harm", "riskier"))
        assert front["C9"].value == cells.get("shareholders_funds", 9e6)
        assert (front["C5"].value == "In doubt") == ("turnover" in cells)


def test_every_value_in_a_preview_is_what_its_formula_gives(tmp_path):
    groups = [*GROUPS.values(), [employer()], [employer(accounts(cash=5e6, pre_tax_profit=1e6))]]
    results = recalculated([workbook_of(group, "experian-2019") for group in groups], tmp_path)
    for group, result in zip(groups, results, strict=True):
        for sheet in workbook_of(group, "experian-2019", data_only=True):
            for cell in (cell for row in sheet for cell in row):
                pair = (cell.value, result[sheet.title][cell.coordinate].value)
                shown, worked_out = (None if each == "" else each for each in pair)
                assert shown == (pytest.approx(worked_out) if isinstance(shown, float) else worked_out), cell
