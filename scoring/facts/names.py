"""Whether two spellings are one company's name."""

import re
import unicodedata

_SPELLINGS = {"&": "and", "co": "company", "corp": "corporation", "inc": "incorporated", "ltd": "limited"}
_FORMS = {"public limited company": "plc", "limited liability partnership": "llp"}
_ENDING = re.compile(r"(.+?)(?: (limited|plc|llp|llc|incorporated))?")


def is_same_name(one: str, other: str) -> bool:
    """Case, punctuation and abbreviation do not count, nor a legal form that one of them leaves out.

    Two different forms do, since a group can have both an Acme Limited and an Acme plc.
    """
    (stem, form), (other_stem, other_form) = _parts(one), _parts(other)
    return bool(stem) and stem == other_stem and (form == other_form or not (form and other_form))


def _parts(name: str) -> tuple[str, str]:
    letters = "".join(each for each in unicodedata.normalize("NFKD", name) if not unicodedata.combining(each))
    words = re.findall(r"\w+|&", re.sub(r"[.'\u2019]", "", letters.casefold()))
    plain = " ".join(_SPELLINGS.get(word, word) for word in words if word != "the")
    for long, short in _FORMS.items():
        plain = plain.replace(long, short)
    found = _ENDING.fullmatch(plain)
    return (found[1].replace(" ", ""), found[2] or "") if found else ("", "")
