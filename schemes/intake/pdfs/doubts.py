"""What a person must look at before a PDF's figures are used."""

from collections.abc import Mapping

from schemes.intake import printed
from schemes.intake.pdfs.leaves import Leaves


def left_out_of(year: printed.Year, leaves: Leaves, is_small: bool) -> dict[str, str]:
    return dict(year.left_out)


def doubts_about(statements: printed.Statements, left_out: Mapping[str, str]) -> tuple[str, ...]:
    year = statements.years[0]
    doubts = [doubt for doubt in year.doubts if doubt not in year.left_out.values()]
    if statements.currency is None:
        doubts.append("The currency cannot be read, and is taken to be sterling.")
    return tuple(dict.fromkeys([*doubts, *left_out.values()]))
