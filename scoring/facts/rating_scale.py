"""The agencies' letter grades, as positions on the one scale of Appendix Table 5 (0 is the best)."""

from enum import StrEnum

from scoring.errors import FactError


class Agency(StrEnum):
    SP = "sp"
    MOODYS = "moodys"
    FITCH = "fitch"


AGENCY_NAMES = {Agency.SP: "S&P", Agency.MOODYS: "Moody's", Agency.FITCH: "Fitch"}

GRADES = (
    *("AAA", "AA+", "AA", "AA-", "A+", "A", "A-", "BBB+", "BBB", "BBB-"),
    *("BB+", "BB", "BB-", "B+", "B", "B-", "CCC+", "CCC", "CCC-", "CC", "C", "D"),
)
MOODYS_GRADES = (
    *("Aaa", "Aa1", "Aa2", "Aa3", "A1", "A2", "A3", "Baa1", "Baa2", "Baa3"),
    *("Ba1", "Ba2", "Ba3", "B1", "B2", "B3", "Caa1", "Caa2", "Caa3"),
)
LAST = len(GRADES) - 1

_LETTERS = {grade: position for position, grade in enumerate(GRADES)} | dict.fromkeys(("SD", "RD", "R"), LAST)
_MOODYS = {grade.upper(): position for position, grade in enumerate(MOODYS_GRADES)} | {"CA": LAST, "C": LAST}


def is_withdrawn(rating: str) -> bool:
    return rating.upper() in {"WR", "WD", "NR"}


def rating_position(agency: Agency, rating: str) -> int:
    scale, example = (_MOODYS, "Baa1") if agency == Agency.MOODYS else (_LETTERS, "BBB+")
    if rating.upper() not in scale:
        message = f"{rating!r} is not a long-term rating from {AGENCY_NAMES[agency]}, such as {example}."
        raise FactError("rating", message)
    return scale[rating.upper()]


def grade_position(grade: str) -> int:
    if grade.upper() not in _LETTERS:
        raise FactError("credit_model_grade", f"{grade!r} is not a credit model grade, such as bbb+.")
    return _LETTERS[grade.upper()]


def one_notch_down(agency: Agency, position: int) -> int:
    # Moody's has no grades on the CC and C rows: below Caa3 comes Ca, on the last.
    if agency == Agency.MOODYS and position >= len(MOODYS_GRADES) - 1:
        return LAST
    return min(position + 1, LAST)
