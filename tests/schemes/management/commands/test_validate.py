"""These tests are given no database, so any query would fail them."""

import json

import pytest
from django.core.management import CommandError, call_command
from openpyxl import Workbook

from tests.scoring.statistics.test_ranking import MOODYS

TABLE_4_1 = "probability,insolvent,count\n" + "".join(
    f'0.0{rank},{failed},"{count:,}"\n' for rank, (count, failed) in enumerate(MOODYS)
)
PLAIN = "probability,insolvent\n0.0012,0\n0.0034,1\n0.0034,0\n0.125,1\n"


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *options):
        path = tmp_path / "outcomes.csv"
        if isinstance(content, Workbook):
            content.save(path := path.with_suffix(".xlsx"))
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        call_command("validate", path, *options)
        return capsys.readouterr()

    return run


@pytest.fixture
def figures(run):
    return lambda content, *options: json.loads(run(content, "--format=json", *options).out)


def test_table_4_1_is_shown_both_ways(run, figures):
    report = run(TABLE_4_1).out
    assert all(each in report for each in ("0.7884", "0.7749", "Ranks well", "Cumulative performance"))
    assert round(figures(TABLE_4_1)["gini"], 4) == 0.7884
    assert run(TABLE_4_1, "--format=csv").out.splitlines()[1].startswith("all,120172,2054,")


def test_a_small_file_has_figures_but_no_conclusion(run):
    out, err = run(PLAIN, "--format=json")
    found = json.loads(out)
    assert (found["gini"], found["ks"], found["conclusive"]) == (0.75, 0.5, False)
    assert "Too few insolvencies" in err


@pytest.mark.parametrize(("failed", "said"), [("no", "Too few insolvencies"), ("yes", "Too few survivors")])
def test_what_is_undefined_is_null(run, figures, failed, said):
    content = f"probability,insolvent,cash\n0.1,{failed},1\n0.2,{failed},\n"
    found = figures(content)
    assert (found["gini"], found["gini_low"], found["ks"], found["count"]) == (None, None, None, 2)
    assert said in run(content).out


@pytest.mark.parametrize(
    "content",
    [
        "Outcomes\n\nProbability;Insolvent (Y/N)\n0,0012;N\n0,0034;Y\n0,0034;\n0,125;Y\n",
        "insolvent\tprobability\r\nFALSE\t0.12%\r\nTRUE\t3.4E-3\r\nno\t0.34 %\r\n1.0\t.125\r\n".encode(
            "utf-16"
        ),
        "name,Probability (%),insolvent\nA,0.12,0\nB,0.34,1\nC,0.34,0\nD,12.5,1\nUnscored,,1\n",
    ],
)
def test_files_are_read_as_people_save_them(figures, content):
    assert figures(content) == figures(PLAIN)


def test_a_workbooks_percentages_keep_all_their_decimals(figures):
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Scores")
    for row in [("probability", "insolvent"), (0.0012, False), (0.0034, True), (0.0034, 0), (0.125, "Yes")]:
        sheet.append(row)
    for cell in sheet["A"]:
        cell.number_format = "0.0%"
    assert figures(book) == figures(PLAIN)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("score,failed\n0.1,1", "outcomes.csv: No row has the headings"),
        ("probability,insolvent\n", "There are no scores"),
        ("probability,insolvent,Insolvent\n0.1,1,0", "row 1: There are two columns called insolvent"),
        ("probability,insolvent\n0.1,1\n12,0", "row 3, column probability: '12' is not a probability"),
        ("probability,insolvent\nnan,0", "row 2, column probability: 'nan' is not a probability"),
        ("probability,insolvent\n0.1,perhaps", "row 2, column insolvent: 'perhaps' is not yes or no"),
        ("probability,insolvent\n0.1,unknown", "row 2, column insolvent: This is needed"),
        ("probability,insolvent\n0.1,1\n0,1,1", "row 3: The row has more cells"),
        ("probability,insolvent\n0.1,2", "2 cannot have failed, as the row stands for one entity"),
        ("probability,insolvent,count\n0.1,6,5", "6 cannot have failed, as the row stands for 5 entities"),
        ("probability,insolvent,count\n0.1,yes,5", "column insolvent: 'yes' is not a number"),
        ("probability,insolvent,count\n0.1,1,", "column count: This is needed in every row"),
        ("probability,insolvent,count\n0.1,1,2.5", "column count: '2.5' is not a whole number"),
        ("probability,insolvent,scorecard\n0.1,1,12", "column scorecard: '12' is not a scorecard"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(run, content, message):
    with pytest.raises(CommandError) as refusal:
        run(content)
    assert message in str(refusal.value)


def test_what_was_passed_over_is_said(run):
    err = run("probability,insolvent,firms\n0.1,,4\n,1,4\n0.2,1,4\n").err
    assert all(each in err for each in ("not read: firms", "A blank was read as no", "row 3: The row has no"))


def test_scorecards_variables_and_stability_come_from_further_columns_and_a_second_file(figures, tmp_path):
    (other := tmp_path / "earlier.csv").write_text("probability,count,scorecard\n0.001,300,1\n0.1,900,2\n")
    content = "probability,insolvent,count,scorecard,cash\n0.001,1,300,1,£9k\n0.1,25,100,2,\n"
    found = figures(content, "--against", other)
    assert [(each["scorecard"], each["conclusive"], each["psi"]) for each in found["scorecards"]] == [
        (1, False, 0),
        (2, True, 0),
    ]
    assert found["variables"][0]["fill_rate"] == 0.75
    assert found["psi"] == pytest.approx(1.0986, abs=1e-4)


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_a_negative_gini_is_given_as_it_is_with_a_warning(run, figures, form):
    backwards = "probability,insolvent\n0.1,0\n0.01,1\n"
    assert figures(backwards)["gini"] == -1
    assert "The Gini is negative" in run(backwards, f"--format={form}").err
    assert "The Gini is negative" not in run(PLAIN, f"--format={form}").err
