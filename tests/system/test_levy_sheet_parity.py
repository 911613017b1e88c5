"""LibreOffice, given edited levy sheets, must agree with the engine."""

import os
from itertools import product
from random import Random

import pytest

from scoring import levy_year_ids, load_levy_year
from scoring.levy.facts import Structure
from tests.scoring.workbook.levy_cases import GUARANTORS, cells, random_case
from tests.system.libreoffice import recalculated

pytestmark = pytest.mark.system
TRIALS = int(os.environ.get("LEVY_SHEET_TRIALS", "1"))


def shown(workbook):
    return {(sheet.title, cell.coordinate): cell for sheet in workbook for row in sheet for cell in row}


def test_edited_sheets_match_the_engine_to_the_penny(tmp_path):
    random, workbooks, edits = Random(7), [], []
    years = [load_levy_year(each) for each in levy_year_ids()]
    shapes = [(*each, 0) for each in product(years, Structure)] * TRIALS
    shapes += [(year, Structure.ASSOCIATED_LMS, 0.2) for year in years] * TRIALS
    for year, structure, blanks in shapes:
        employers = 1 if structure == Structure.SINGLE else random.choice([2, 2, 3, 3, 10, 10, 10, 20])
        employers = 101 if len(edits) == 2 else employers  # A large scheme needs fewer scores for an average.
        guarantors = random.choice([(), GUARANTORS[:1], GUARANTORS, GUARANTORS, GUARANTORS])
        workbook = random_case(random, year, Structure.SEGREGATED, employers, guarantors, 0.2).workbook()
        edit = random_case(random, year, structure, employers, guarantors, blanks)
        edit.type_into(workbook)
        workbooks.append(workbook)
        edits.append(edit)
    nobody = random_case(random, load_levy_year(), None, 0, ())
    workbooks.append(nobody.workbook())
    edits.append(nobody)

    for edit, sent, result in zip(edits, workbooks, recalculated(workbooks, tmp_path), strict=True):
        formulas = {at for at, cell in shown(sent).items() if cell.data_type == "f"}
        levy = edit.levy
        for name in ("insolvency_risk", "risk_based_levy", "scheme_based_levy", "total"):
            [cell], expected = cells(result, name.replace("total", "total_levy")), getattr(levy, name)
            assert cell.value == ("unknown" if expected is None else expected), (name, edit)
        # A fresh download of the edited figures stores the engine's own value beside each formula.
        worked_out = shown(result)
        for at, cell in shown(edit.workbook(data_only=True)).items():
            if at in formulas:
                is_number = not isinstance(cell.value, str)
                expected = pytest.approx(cell.value, rel=1e-9, abs=1e-6) if is_number else cell.value
                assert worked_out[at].value == expected, (at, edit)

    levies = [each.levy for each in edits]
    assert any(each.is_capped for each in levies)
    assert any(each.total is None for each in levies)
    assert {"score", "scheme_average", "blended_average"} <= {
        x.basis for each in levies for x in each.employers
    }
    covering = {each.year.guarantees.method for each in levies if any(x.covers for x in each.guarantees)}
    assert covering == {"none", "score_factor", "band_steps"}
