"""Reads any mix of tables, filings and ZIPs into one batch, or says everything that is wrong with them."""

import hashlib
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

from schemes.intake import limits
from schemes.intake.batch import Batch, IntakeError, Place, Problem, Row
from schemes.intake.filings import Filing, read_filing
from schemes.intake.formats import Format, Unpacker, check_size
from schemes.intake.tables import make_row
from schemes.intake.tables.csv_sheets import csv_sheet
from schemes.intake.tables.duplicates import settle_duplicates
from schemes.intake.tables.oddities import find_oddities
from schemes.intake.tables.reader import read_sheets
from schemes.intake.tables.workbooks import workbook_sheets


def read_files(files: Iterable[tuple[str, bytes]], today: date) -> Batch:
    """Reads named contents. Raises one IntakeError for all the problems in all of them."""
    return _read(files, today, problems=[])


def read_paths(paths: Iterable[str | Path], today: date) -> Batch:
    problems: list[Problem] = []
    return _read(_contents(paths, problems), today, problems)


def filing_rows(filing: Filing, today: date) -> tuple[Row, Row]:
    """A filing's row of accounts, and what it suggests about the entity."""
    place = Place(filing.file)
    if filing.doubts:
        raise IntakeError(Problem(place, str(doubt)) for doubt in filing.doubts)
    accounts = {
        "reference": filing.reference,
        "period_start": filing.period_start,
        "period_end": filing.period_end,
        "accounts_type": filing.accounts_type,
        "consolidated": filing.consolidated,
        "currency": filing.currency,
        "origins": filing.origins,
        **filing.figures,
    }
    entity: dict[str, object] = {"reference": filing.reference, "name": filing.name}
    if filing.is_charity:
        entity["not_for_profit"] = True
    return (
        make_row("accounts", accounts, place, today),
        Row(place, make_row("entities", entity, place, today).values, is_fallback=True),
    )


def _contents(paths: Iterable[str | Path], problems: list[Problem]) -> Iterator[tuple[str, bytes]]:
    for path in map(Path, paths):
        try:
            check_size(str(path), path.stat().st_size)
            with path.open("rb") as file:
                content = file.read(limits.LARGEST_FILE + 1)  # A pipe has no size to check.
        except OSError as error:
            problems.append(Problem(Place(str(path)), f"The file cannot be opened. {error.strerror}."))
        except IntakeError as error:
            problems += error.problems
        else:
            yield str(path), content


def _read(files: Iterable[tuple[str, bytes]], today: date, problems: list[Problem]) -> Batch:
    batch = Batch()
    filed: list[tuple[Row, Row]] = []
    seen: set[tuple[str, bytes]] = set()
    for name, file_format, content in Unpacker(problems).unpack(files):
        # The name counts too, since it can decide which table the same cells are.
        identity = (Path(name).name, hashlib.sha256(content).digest())
        if identity in seen:
            continue
        seen.add(identity)
        try:
            if file_format is Format.FILING:
                filed.append(filing_rows(read_filing(name, content), today))
                batch.rows["accounts"].append(filed[-1][0])
            elif file_format is Format.WORKBOOK:
                read_sheets(name, workbook_sheets(name, content, batch.warnings), batch, today)
            else:
                read_sheets(name, [csv_sheet(name, content, batch.warnings)], batch, today)
        except IntakeError as error:
            problems += error.problems
        if len(problems) >= limits.MOST_PROBLEMS:
            break
    # The newest filing comes last, so that a renamed company goes by its present name.
    for _, entity in sorted(filed, key=lambda rows: rows[0].values["period_end"]):
        batch.rows["entities"].append(entity)
    problems += settle_duplicates(batch)
    if len(problems) >= limits.MOST_PROBLEMS:
        stop = f"Reading stopped after {limits.MOST_PROBLEMS} problems. There may be more."
        problems[limits.MOST_PROBLEMS :] = [Problem(Place(""), stop)]
    if problems:
        raise IntakeError(problems)
    batch.warnings += find_oddities(batch, today)
    return batch
