import math
from datetime import date

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from scoring import load_levy_year, load_model
from scoring.explanation.typical_companies import yardstick
from scoring.facts import FIGURES
from scoring.rules.expressions import Input, when
from scoring.workbook.formulas import formula
from tests.records import HEALTHY
from tests.scoring.builders import MODELS, accounts, employer, scored
from tests.scoring.workbook.cases import GROUPS, named, workbook_of


def cells(workbook):
    return [cell for sheet in workbook for row in sheet for cell in row if cell.value is not None]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("case", GROUPS)
def test_a_preview_shows_the_engines_score_and_band(case, model):
    shown, expected = workbook_of(GROUPS[case], model, data_only=True), scored(*GROUPS[case], model=model)
    assert str(expected.scorecard) in case.replace(",", "").split()
    assert named(shown, "score").value == pytest.approx(expected.probability, rel=1e-12)
    assert named(shown, "band").value == load_levy_year().band(expected.probability)


def test_the_chart_measures_each_variable_from_the_yardstick_with_the_worst_first():
    result = scored(*GROUPS["4"])
    shown = workbook_of(GROUPS["4"], result.model, data_only=True)
    terms = load_model(result.model).scorecards[4].terms
    expected = {
        own.label: own.contribution - term.work_out(yardstick(4)).contribution
        for own, term in zip(result.contributions, terms, strict=True)
    }
    (chart,) = shown["What if"]._charts
    for series in chart.series:
        labels = [each.v for each in series.cat.strRef.strCache.pt][: len(terms)]
        bars = [cell.value for (cell,) in shown["Working"][series.val.numRef.f.partition("!")[2]]]
        assert labels == sorted(expected, key=expected.get, reverse=True)
        assert bars[: len(terms)] == pytest.approx([expected[each] for each in labels])
    table = {label: rest for label, *rest in shown["What if"].iter_rows(min_col=6, values_only=True)}
    share = math.exp(expected["Parent strength"]) - 1
    assert table["Parent strength"] == pytest.approx([share, share, 0])


def test_only_the_entries_are_unlocked_and_each_is_validated():
    workbook = workbook_of(GROUPS["4"])
    front = workbook.worksheets[0]
    unlocked = {cell.coordinate for row in front for cell in row if not cell.protection.locked}
    assert unlocked == {str(rule.sqref) for rule in front.data_validations.dataValidation}
    assert {named(workbook, name).coordinate for name in FIGURES} < unlocked
    assert named(workbook, "score").data_type == "f"
    assert all(sheet.protection.sheet and not sheet.protection.password for sheet in workbook)


def result_of(group):
    front = workbook_of(group, data_only=True).worksheets[0]
    return {label: rest for label, *rest in front.iter_rows(max_row=11, max_col=3, values_only=True)}, front


@pytest.mark.parametrize("facts", [{}, {"special_category": True}])
def test_net_worth_cash_and_debts_stand_beside_the_score(facts):
    rows, front = result_of([employer(accounts(**HEALTHY), **facts)])
    assert [rows[each] for each in ("Net worth", "Cash", "Debts")] == [[9e6] * 2, [2e6] * 2, [5e6] * 2]
    assert not front["F5"].value


def test_a_doubtful_score_shows_its_caution_and_a_provisional_band_but_no_probability():
    group = [employer(accounts(**HEALTHY | {"turnover": None}))]
    (rows, front), expected = result_of(group), scored(*group, model="dnb-consultation")
    band = load_levy_year().band(expected.probability)
    assert rows["Chance of insolvency within a year"] == ["In doubt"] * 2
    assert rows["That is about"] == ["-"] * 2
    assert rows["Levy band (1 is safest, 10 riskiest)"] == [f"{band}, provisional"] * 2
    assert expected.cautions[0].text in front["A13"].value
    assert "Read the cautions" in front["F4"].value
    assert named(front.parent, "band").value == band


def test_an_unknown_figure_is_an_empty_cell():
    assert named(workbook_of(GROUPS["2"]), "total_assets").value is None


@pytest.mark.parametrize("name", ['=HYPERLINK("http://example.com","x")', '<c r="C5"><f>1</f><v/>\x07'])
def test_a_name_stays_text(name):
    title = workbook_of([employer(accounts(**HEALTHY), name=name)]).worksheets[0]["A1"]
    assert (title.value, title.data_type) == (name.removesuffix("\x07"), "s")


def test_an_entity_with_no_accounts_has_no_score():
    assert named(workbook_of([employer()], data_only=True), "score").value == "No score"


def test_an_insolvent_entity_scores_one():
    failed = employer(accounts(**HEALTHY), insolvent_on=date(2019, 1, 1))
    assert named(workbook_of([failed], data_only=True), "score").value == 1


def test_it_states_its_model_date_and_sources():
    text = " ".join(str(cell.value) for cell in cells(workbook_of(GROUPS["4"], data_only=True)))
    for words in ("dnb-consultation", "31 December 2019", "Appendix Table 1", "not an official PPF score"):
        assert words in text


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        (Input("A1") - (Input("B1") - 2), '=IF(COUNT(A1,B1)=2,A1-(B1-2),"unknown")'),
        (Input("A1").otherwise(0) * -1.5, "=IF(ISNUMBER(A1),A1,0)*(-1.5)"),
        (
            when(Input("A1") < 0, None, Input("A1")),
            '=IF(ISNUMBER(A1),IFERROR(IF(A1<0,NA(),A1),"unknown"),"unknown")',
        ),
    ],
)
def test_formulas_read_as_a_person_would_write_them(expression, printed):
    assert formula(expression, str) == printed


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "accounts.csv"
    path.write_text("reference,period_end,turnover,pre_tax_profit,cash\n1234567,2024-12-31,5000000,1000,77\n")
    return path


def test_the_command_writes_a_workbook(table, tmp_path):
    call_command("what_if", table, reference="1234567", out=tmp_path / "out.xlsx")
    assert named(load_workbook(tmp_path / "out.xlsx"), "cash").value == 77


@pytest.mark.parametrize(
    ("reference", "out", "complaint"),
    [
        ("7", "a.xlsx", "no entity"),
        ("1234567", "no/a.xlsx", "cannot be written"),
        ("1", "accounts.csv", "to read"),
    ],
)
def test_the_command_refuses_clearly(table, tmp_path, reference, out, complaint):
    with pytest.raises(CommandError, match=complaint):
        call_command("what_if", table, reference=reference, out=tmp_path / out)
