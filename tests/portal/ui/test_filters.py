import pytest

from portal.ui.templatetags.scores import precise, rough_amount
from tests.records import STRUGGLING, accounts, load


@pytest.mark.parametrize(
    ("value", "shown"), [(-2.79e-09, "-0.00000000279"), (-0.0, "0"), (40.0, "40"), (0.014822719, "0.0148227")]
)
def test_the_working_has_no_scientific_notation(value, shown):
    assert precise(value) == shown


def test_a_loss_in_a_sentence_cannot_be_parted_from_its_sign(as_):
    load(accounts=[accounts("MILL", STRUGGLING, ended=185, filed=20)])
    client = as_("trustee")

    pages = [client.get(path).text for path in ("/alerts/", "/entities/MILL/why/", "/schemes/ALPHA/report/")]

    for html, loss in zip(pages, ("£2,000,000", "£2,000,000", "£2m"), strict=True):
        assert f"to -\N{WORD JOINER}{loss}" in html


@pytest.mark.parametrize(
    ("amount", "said"),
    [
        (6_240_000, "£6.2m"),
        (45_000_000, "£45m"),
        (125_400_000, "£125m"),
        (480_210, "£480,000"),
        (999_700, "£1m"),
        (-1_310_000_000, "-\N{WORD JOINER}£1.3bn"),
        (-0.2, "£0"),
        (None, "unknown"),
    ],
)
def test_amounts_are_rounded_as_people_say_them(amount, said):
    assert rough_amount(amount) == said
