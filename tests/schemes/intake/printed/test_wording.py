import pytest

from schemes.intake.printed import company_number, going_concern_doubt, ultimate_parent
from tests.schemes.intake.printed.sketches import pages


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("Registered number: 09990001", "09990001"),
        ("Company No. SC99901", "SC099901"),
        ("Registered in England and Wales, number 999001", "00999001"),
        ("Charity registration number 1999001. Companies Act 2006", None),
        ("Incorporated in Jersey, company number 09990001", None),
        ("Registered number 999001. Prepared under the Companies Act 2014", None),
        ("Company number 29990001", None),
    ],
)
def test_only_a_number_on_a_uk_register_is_given(text, number):
    assert company_number(pages(text)) == number


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (
            "The ultimate parent undertaking is Fenwold\nHoldings plc, which is listed.",
            "Fenwold Holdings plc",
        ),
        ("Ultimate parent company\nMarl & Sons GmbH is the ultimate parent company.", "Marl & Sons GmbH"),
        ("The immediate parent is Marl Limited. There is no ultimate parent company.", None),
        ("The ultimate parent was Marl Limited. Now the ultimate parent is Fenwold plc.", None),
    ],
)
def test_the_ultimate_parent_is_given_as_printed(text, name):
    assert ultimate_parent(pages(text)) == name


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("The loan falls due in May. This indicates a material uncertainty over going concern.", True),
        (
            "The loan is not agreed, which indicates that a material uncertainty exists as to going concern.",
            True,
        ),
        ("The accounts have not been prepared on a going concern basis.", True),
        ("The board sees no material uncertainty about going concern.", False),
        ("We have not found events that may cast significant doubt on it as a going concern.", False),
        ("If there is a material uncertainty about going concern, we must say so.", False),
        ("The company makes castings.", None),
    ],
)
def test_a_doubt_about_going_concern_is_told_from_the_usual_wording(text, answer):
    assert going_concern_doubt(pages(text)) is answer
