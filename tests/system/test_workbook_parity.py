"""LibreOffice, given edited workbooks, must agree with the engine."""

import os
from random import Random

import pytest

from scoring import load_levy_year
from tests.scoring.builders import MODELS, employer, scored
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


def test_every_value_in_a_preview_is_what_its_formula_gives(tmp_path):
    groups = [*GROUPS.values(), [employer()]]
    results = recalculated([workbook_of(group, "experian-2019") for group in groups], tmp_path)
    for group, result in zip(groups, results, strict=True):
        for sheet in workbook_of(group, "experian-2019", data_only=True):
            for cell in (cell for row in sheet for cell in row):
                pair = (cell.value, result[sheet.title][cell.coordinate].value)
                shown, worked_out = (None if each == "" else each for each in pair)
                assert shown == (pytest.approx(worked_out) if isinstance(shown, float) else worked_out), cell
