import pytest

from tests.schemes.intake.reading import refused, values


@pytest.mark.parametrize("year", ["2019-20", "2019/2020", "19/20", "2019 to 2020", "20-2020", "2019"])
def test_a_levy_year_is_two_years_in_a_row_however_written(year):
    content = f"Scheme,Levy year,Liabilities\nA,{year},45"
    if year in ("20-2020", "2019"):
        assert "not a levy year" in refused(content)
    else:
        assert values("funding", content)[0]["levy_year"] == "2019-20"


def test_everyday_headings_are_read():
    [certified] = values("certifications", "Scheme,Guarantor,Levy year,Certified amount\nA,G,2019/20,£5m")
    [backed] = values("asset_backed", "Scheme,Levy year,ABC,NPV\nA,2019/20,Lease,4m")
    assert certified["realisable_recovery"] == 5_000_000
    assert (backed["arrangement"], backed["present_value"]) == ("Lease", 4_000_000)
