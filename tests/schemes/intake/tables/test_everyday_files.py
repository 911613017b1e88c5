"""Each table as a finance clerk might save it."""

import pytest

from schemes.intake import limits
from tests.schemes.intake.reading import read, refused

ACCOUNTS = "reference,period_end,turnover,cash\n1234567,2024-03-31,5000,1000"
PAIRS = [
    ("reference,name\nCafe\u0301,A", "reference,name\nCaf\xe9,A"),
    ("Registered No.,Name of company\nSC 123456,Alder", "reference,name\nSC123456,Alder"),
    ("Company number,Y/E,Units,Turnover,Cash\n0123 4567,31.3.24,£000,5,1", ACCOUNTS),
    ("Company number,1234567\nYear end,31/3/24\nCurrency,£'000\nTurnover,5\nCash,1", ACCOUNTS),
    ("Alder Ltd\nCompany no. 01234567\n,45382,Change %\nTurnover,5000,4%\nCash,1000,2%", ACCOUNTS),
    ("CRN,1234567\nYear ended 31 March,2024\nGross profit,2010\nTurnover,5000\nCash,1000", ACCOUNTS),
    (
        "CRN,Year end,Creditors < 1 year,Creditors > 1 year,Net worth\n1,31/3/24,1,2,3",
        "reference,period_end,current_liabilities,long_term_liabilities,shareholders_funds\n1,2024-03-31,1,2,3",
    ),
    (
        "CRN,Date of mortgage,Date satisfied,Status\n1,4th March 2020,Outstanding,Part satisfied",
        "reference,created_on\n1,2020-03-04",
    ),
    (
        "CRN,Rating Agency,Rating,Date\n1,Standard & Poors,BBB- (stable),1 Feb 2021",
        "reference,agency,rating,rated_on\n1,sp,BBB-,2021-02-01",
    ),
    (
        'CRN,Year end,Headcount,Certificate type\n1,31/3/24,"1,200",FTE',
        "reference,period_end,employees,basis\n1,2024-03-31,1200,fte",
    ),
    (
        "CRN,Year end,Line item,As previously reported (£'000),As restated (£'000)\n1,31/3/24,Revenue,5,4",
        "reference,period_end,figure,as_first_stated,as_restated\n1,2024-03-31,turnover,5000,4000",
    ),
    ("Scheme,S1\nLiabilities (£m),1.5\nDeficit (£m),-", "scheme,liabilities,underfunding\nS1,1500000,0"),
    ("PSR,Company number,Total members\nS1,1,12", "scheme,reference,members\nS1,1,12"),
    (
        "Scheme ID,Guarantor company number,Realisable recovery (£m)\nS1,1,£1.5",
        "scheme,reference,realisable_recovery\nS1,1,1500000",
    ),
]


def rows(content):
    return {table: [row.values for row in found] for table, found in read(content).rows.items()}


@pytest.mark.parametrize(("saved", "clean"), PAIRS)
def test_it_gives_the_clean_files_rows(saved, clean):
    assert rows(saved) == rows(clean)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("CRN,Date created,Status\n1,4/3/20,Satisfied", "row 2, column Status: The charge is satisfied"),
        ("CRN,Year end,Units,Cash\n1,31/3/24,£000,5\n2,31/3/24,£m,5", "row 3, column C: The units differ"),
    ],
)
def test_what_would_be_misread_is_refused(content, message):
    assert message in refused(content)


def test_too_many_rows_are_refused_before_any_is_checked(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 2)
    content = "reference,period_end\n\n\nA,31/3/24\nB,31/3/24\n"

    assert len(rows(content)["accounts"]) == 2
    assert refused(f"{content}C,soon\n") == "file1.csv: A table can have at most 2 rows. Split the file."
