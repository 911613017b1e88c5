import pytest

from schemes.intake.batch import Place
from schemes.intake.tables.headings import identify, read_heading


@pytest.mark.parametrize(
    ("file", "headings", "table"),
    [
        ("a.csv", "Scheme,Date,Basis,Assets,Liabilities,Deficit contributions", "valuations"),
        ("funding.csv", "Scheme,Valuation date,Basis,Assets,Liabilities", "valuations"),
        ("valuations.csv", "Scheme,Date,Assets,Liabilities", "valuations"),
        ("a.csv", "Scheme,Liabilities", "schemes"),
        ("valuations.csv", "Scheme,Liabilities,Assets", "schemes"),
        ("a.csv", "Scheme,Liabilities,Assets,Valuation date", "schemes"),
        ("a.csv", "Scheme,Name,Liabilities,Underfunding,Assets,Valuation date,Basis", "schemes"),
        ("a.csv", "Scheme,Levy year,Liabilities,Deficit contributions", "funding"),
        ("a.csv", "Scheme,Levy year,Liabilities,Assets,Valuation date,Basis", "funding"),
    ],
)
def test_valuations_are_told_from_the_levys_figures(file, headings, table):
    assert identify([read_heading(each) for each in headings.split(",")], Place(file)).name == table
