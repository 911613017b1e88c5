import pytest

from schemes.intake.references import normalise_reference, normalise_scheme_id


@pytest.mark.parametrize(
    ("written", "reference"),
    [(" 1234567 ", "01234567"), ("001234567", "01234567"), ("sc123456", "SC123456"), ("acme-1", "acme-1")],
)
def test_a_company_number_has_one_spelling_and_other_ids_keep_theirs(written, reference):
    assert normalise_reference(written) == reference


def test_scheme_ids_are_not_padded():
    assert normalise_scheme_id(" 123 ") == "123"


@pytest.mark.parametrize(
    ("written", "cause"),
    [("a/b", "slash"), ("a\\b", "slash"), ("a\0b", "hidden"), ("a" * 65, "at most 64"), ("..", "full stops")],
)
def test_an_id_must_be_safe_in_an_address(written, cause):
    with pytest.raises(ValueError, match=cause):
        normalise_reference(written)
