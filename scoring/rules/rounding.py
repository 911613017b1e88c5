"""The levy's arithmetic, which is exact and rounds a half up."""

from fractions import Fraction
from math import floor


def exact(value: float | Fraction) -> Fraction:
    """A number as it is written, so that a half is rounded as a half."""
    return value if isinstance(value, Fraction) else Fraction(repr(value))


def half_up(value: float | Fraction, places: int) -> float:
    scale: int = 10**places
    return floor(exact(value) * scale + Fraction(1, 2)) / scale


def round_risk(value: float | Fraction) -> float:
    """Appendix 6.1."""
    return half_up(value, 6)
