import pytest

from schemes.intake.printed import Cell, Page, Row, company_number


@pytest.mark.parametrize("relative", ["Its subsidiary", "Its ultimate parent is", "It acquired"])
def test_a_relatives_number_on_the_only_page_is_not_the_companys(relative):
    def number(*lines):
        return company_number([Page(1, [Row([Cell(each, 0, 100)]) for each in lines])])

    theirs = f"{relative} Foo Limited (company number 01234567)."
    assert number("Registered in England and Wales.", theirs) is None
    assert number("Company number 07654321.", theirs) == "07654321"
