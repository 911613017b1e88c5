from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemes.intake import limits
from schemes.intake.batch import IntakeError
from schemes.intake.documents import filing_rows
from schemes.intake.files import read_paths
from schemes.intake.filings import Filing
from tests.schemes.intake.filings.builder import filing
from tests.schemes.intake.reading import TODAY, read, refused, values, workbook, zipped

ENTITIES = "reference,name\nA,Alder Ltd\n"
FILING = Filing(
    file="filing.html",
    reference="01234567",
    name="Alder Trust",
    is_charity=True,
    period_start=None,
    period_end=date(2023, 3, 31),
    consolidated=False,
    prints_profit=False,
    claims_to_be_small=True,
    currency="GBP",
    figures={"cash": 500.0},
    origins={"cash": "CashBankOnHand"},
    doubts=(),
    balance_sheet_known=True,
)


def test_a_filing_gives_the_same_accounts_as_a_table_and_a_fallback_entity():
    accounts, entity = filing_rows(FILING, TODAY)
    (typed,) = values("accounts", "reference,period_end,cash\n1234567,2023-03-31,500")
    assert accounts.values == typed | {
        "origins": {"cash": "CashBankOnHand"},
        "going_concern_doubt": None,
        "ultimate_parent_named": None,
    }
    assert entity.is_fallback
    assert entity.values == {"reference": "01234567", "name": "Alder Trust", "not_for_profit": True}


def test_a_renamed_company_takes_the_name_on_its_newest_filing():
    newer = filing(name="New Ltd", start=date(2024, 1, 1), end=date(2024, 12, 31))
    batch = read(zipped({"a.html": newer, "b.html": filing(name="Old Ltd")}))
    assert [row.values["turnover"] for row in batch.rows["accounts"]] == [12_000_000] * 2
    assert [row.values["name"] for row in batch.rows["entities"]] == ["New Ltd"]


def test_a_doubtful_filing_keeps_its_figures_and_its_doubts():
    row, _ = filing_rows(replace(FILING, doubts=("It does not add up.",)), TODAY)
    assert row.values["doubts"] == ["It does not add up."]
    assert row.values.items() >= FILING.figures.items()


def test_a_file_is_known_by_its_content_not_its_extension():
    book = workbook(Sheet=[["reference", "name"], ["A", "Alder Ltd"]])
    assert values("entities", book, name="x.csv") == values("entities", ENTITIES, name="x.xlsx")


def test_zips_are_opened_and_their_clutter_ignored():
    inner = zipped({"a.csv": ENTITIES, "__MACOSX/._a.csv": b"\0", ".DS_Store": b"\0"})
    (row,) = read(zipped({"inner.zip": inner}), name="outer.zip").rows["entities"]
    assert str(row.place) == "outer.zip/inner.zip/a.csv, row 2"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old Excel file"),
        (zipped({"content.xml": ""}), "OpenDocument"),
        (zipped({"xl/workbook.xml": "<"}), "workbook is damaged"),
        (zipped({"a.csv": ENTITIES})[:-30], "damaged or incomplete"),
        (zipped({}), "no files"),
        (b"", "No table was found"),
        (b"Dear trustees,\nPlease find attached", "No table was found"),
        (b"reference,name\nA,Al\0der", "row 2: The file has a NUL"),
        (b'reference,name\nA,"Alder\nB,Birch', "row 2: A quotation mark"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, cause):
    assert cause in refused(content)


@pytest.mark.parametrize(
    ("limit", "size", "content", "cause"),
    [
        ("LARGEST_FILE", 10, ENTITIES, "larger than"),
        ("LARGEST_FILE", 500, zipped({"a.csv": "x" * 501}), "a.csv: The file is larger"),
        ("LARGEST_EXPANSION", 10, zipped({"a.csv": ENTITIES}), "would unpack to more"),
        ("MOST_ZIP_MEMBERS", 1, zipped({"a.csv": "", "b.csv": ""}), "more than 1 files"),
        ("DEEPEST_ZIP", 1, zipped({"a.zip": zipped({"a.csv": ENTITIES})}), "nested"),
        ("MOST_ROWS", 1, f"{ENTITIES}B,Birch Ltd", "at most 1 rows"),
        ("MOST_COLUMNS", 1, ENTITIES, "at most 1 headings"),
        ("MOST_PROBLEMS", 2, "reference,name\n" + ",Nobody\n" * 5, "stopped after 2 problems"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits_are_stated_when_passed(monkeypatch, limit, size, content, cause):
    monkeypatch.setattr(limits, limit, size)
    assert cause in refused(content)


def test_every_problem_in_every_file_is_listed(tmp_path):
    (tmp_path / "a.csv").write_text("reference,Year end,Revenue\nA,soon,lots\n,2020-12-31,1\n")
    with pytest.raises(IntakeError) as error:
        read_paths([tmp_path / "missing.csv", tmp_path / "a.csv"], TODAY)
    assert [str(problem.place).removeprefix(f"{tmp_path}/") for problem in error.value.problems] == [
        "missing.csv",
        "a.csv, row 2, column Year end",
        "a.csv, row 2, column Revenue",
        "a.csv, row 3, column reference",
    ]


CELLS = st.sampled_from(
    [
        *("reference", "period_end", "Cash (£m)", "name", "parent", "scheme", "members", "Staff costs"),
        *("", "", "A", "£'000", "Notes", "2020-12-31", "0001-01-01", "9999-12-31", "(1,5)", "1e999", "-"),
    ]
) | st.text(max_size=4)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=5))
def test_any_grid_is_read_or_refused_with_a_message(grid):
    try:
        batch = read("\n".join(";".join(row) for row in grid))
    except IntakeError as error:
        outcome = error.problems
    else:
        outcome = batch.warnings or list(batch.rows.values())
    assert outcome
