"""The flags that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError
from datetime import date

from django.conf import settings

from schemes.intake.tables.dates import read_date
from schemes.intake.tables.sheets import CellError
from schemes.month_ends import uk_today
from scoring import DEFAULT_LEVY_YEAR, load_levy_year, model_ids
from scoring.facts import YEARS
from scoring.rules.levy_years import LevyYear


def add_model(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--model", choices=model_ids(), default=settings.SCORE_MODEL, help="default: %(default)s"
    )


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table")


def add_levy_year(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--levy-year", default=DEFAULT_LEVY_YEAR, metavar="ID", help="whose bands; default: %(default)s"
    )


def year_with_bands(year_id: str) -> LevyYear:
    """Refuses a year that was not banded by probability, before anything has been printed."""
    year = load_levy_year(year_id)
    year.band(0)
    return year


def date_argument(text: str) -> date:
    try:
        day = read_date(text, uk_today())
    except CellError as error:
        raise ArgumentTypeError(str(error)) from None
    if day.year not in YEARS:
        raise ArgumentTypeError(f"{text} is not a believable date.")
    return day


def add_reference(parser: ArgumentParser) -> None:
    parser.add_argument("--reference", metavar="REF", help="for a document that gives no company number")
