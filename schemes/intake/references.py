"""The one spelling of each entity's reference and each scheme's id."""

import re

LONGEST_ID = 64

_COMPANY_NUMBER = re.compile(r"[a-z]{2}[0-9]{6}|[a-z]{2}[0-9]{5}[a-z]|r[0-9]{7}", re.IGNORECASE | re.ASCII)


def normalise_reference(text: str) -> str:
    """`1234567` is `01234567` and `sc123456` is `SC123456`. Raises ValueError, with a message for users."""
    reference = normalise_scheme_id(text)
    if reference.isascii() and reference.isdigit():
        return reference.lstrip("0").zfill(8)
    return reference.upper() if _COMPANY_NUMBER.fullmatch(reference) else reference


def padded_number(prefix: str, digits: str) -> str | None:
    """A company number as accounts give it, in the register's eight characters. None if it cannot be one."""
    number = prefix + digits.zfill(8 - len(prefix))
    return number if len(number) == 8 and digits.strip("0") else None


def normalise_scheme_id(text: str) -> str:
    """Ids stand in web addresses and file names, hence the limits. Raises ValueError likewise."""
    text = text.strip()
    if not text.strip("."):
        raise ValueError("An id cannot be blank or only full stops.")
    if len(text) > LONGEST_ID:
        raise ValueError(f"An id can have at most {LONGEST_ID} characters, and this has {len(text)}.")
    if "/" in text or "\\" in text:
        raise ValueError(f"{text!r} has a slash, which an id cannot have. Use a hyphen instead.")
    if not text.isprintable():
        raise ValueError(f"{text!r} has a line break or a hidden character, which an id cannot have.")
    return text
