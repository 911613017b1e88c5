import pytest

from portal.setting_up.forms import TrusteesForm
from portal.setting_up.pasted import lines_of


@pytest.mark.parametrize(
    ("text", "companies"),
    [
        ("1234567\r\n\r\n sc 123456 ", [("01234567", ""), ("SC123456", "")]),
        (
            "1234567, 445790;NI012345\t42",
            [(each, "") for each in ("01234567", "00445790", "NI012345", "00000042")],
        ),
        ("01234567\tAcme, Sons & Co. Ltd", [("01234567", "Acme, Sons & Co. Ltd")]),
        ("Acme (UK) Ltd (01234567)", [("01234567", "Acme (UK) Ltd")]),
        ("01234567 - Acme (UK)", [("01234567", "Acme (UK)")]),
        ('"Acme Ltd",1234567', [("01234567", "Acme Ltd")]),
        ("01234567 Acme 2000", [("01234567", "Acme 2000")]),
        ("600 Group PLC 00196730", [("00196730", "600 Group PLC")]),
        ("Acme 2000", [("", "Acme 2000")]),
        ("01234567 or 07654321", [("", "01234567 or 07654321")]),
        ("01234567 Acme Ltd, 07654321 Bolt Ltd", [("", "01234567 Acme Ltd, 07654321 Bolt Ltd")]),
    ],
)
def test_a_list_of_companies_is_read_as_people_paste_it(text, companies):
    assert [(each.number, each.name) for each in lines_of(text)] == companies


@pytest.mark.parametrize(
    "text",
    [
        "one@example.com\r\nTwo@Example.com\n\none@example.com",
        "one@example.com, two@example.com,",
        'Trustee, One <one@example.com>; "Trustee Two" <two@example.com>',
        "one@example.com, Trustee Two <two@example.com>",
    ],
)
def test_addresses_are_read_as_people_paste_them(db, text):
    form = TrusteesForm({"emails": text})
    assert form.is_valid()
    assert form.cleaned_data["emails"] == ["one@example.com", "two@example.com"]


@pytest.mark.parametrize(
    "text", ["one@example.com\ntwo.example.com", "two.example.com\nOne <one@example.com>"]
)
def test_a_bad_address_is_named(db, text):
    assert TrusteesForm({"emails": text}).errors["emails"] == [
        "“two.example.com”: Enter a valid email address."
    ]
