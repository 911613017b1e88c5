"""Reads any mix of tables, filings and ZIPs into one batch, or says everything that is wrong with them."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import chain, count
from pathlib import Path

from schemes.intake import limits
from schemes.intake.batch import Batch, IntakeError, Place, Problem, Row
from schemes.intake.filings import Filing, read_filing
from schemes.intake.formats import Format, Unpacker, content_of
from schemes.intake.tables import make_row
from schemes.intake.tables.csv_sheets import csv_sheet
from schemes.intake.tables.duplicates import settle_duplicates
from schemes.intake.tables.oddities import find_oddities
from schemes.intake.tables.reader import read_sheets
from schemes.intake.tables.rows import missing_rates
from schemes.intake.tables.workbooks import workbook_sheets
from scoring.facts import AccountsType


def read_files(files: Iterable[tuple[str, bytes]], today: date) -> Batch:
    """Reads named contents. Raises one IntakeError for all the problems in all of them."""
    return _read(files, today, problems=[])


def read_paths(paths: Iterable[str | Path], today: date) -> Batch:
    problems: list[Problem] = []
    return _read(_contents(paths, problems), today, problems)


def add_filing(batch: Batch, name: str, content: bytes, today: date, filed_on: date | None = None) -> None:
    """Adds a filing as accounts, or as a draft if it is in doubt. Raises IntakeError if it is unreadable."""
    filing = read_filing(name, content)
    accounts, entity = filing_rows(filing, today, filed_on)
    (batch.drafts if "doubts" in accounts.values else batch.rows["accounts"]).append(accounts)
    batch.rows["entities"].append(entity)
    batch.files[name] = content


def filing_rows(filing: Filing, today: date, filed_on: date | None = None) -> tuple[Row, Row]:
    """A filing's row of accounts, and what it suggests about the entity."""
    place = Place(filing.file)
    accounts = {
        "reference": filing.reference,
        "period_start": filing.period_start,
        "period_end": filing.period_end,
        "filed_on": filed_on,
        "consolidated": filing.consolidated,
        "accounts_type": AccountsType.FULL
        if filing.prints_profit and not filing.claims_to_be_small
        else None,
        "origins": filing.origins,
        **filing.figures,
    }
    row, doubts = make_row("accounts", accounts, place, today), list(filing.doubts)
    if filing.currency != "GBP":
        doubts.append(f"The accounts are in {filing.currency}, and a filing gives no exchange rate.")
    if doubts:
        can_score = filing.balance_sheet_known and filing.currency == "GBP"
        waiting = {"currency": filing.currency, "doubts": doubts, "can_score": can_score}
        waiting["claims_to_be_small"] = filing.claims_to_be_small
        row = Row(place, {**row.values, **waiting})
    entity: dict[str, object] = {"reference": filing.reference, "name": filing.name}
    if filing.is_charity:
        entity["not_for_profit"] = True
    suggested = make_row("entities", entity, place, today).values
    return row, Row(place, suggested, is_fallback=True, as_of=filing.period_end)


def _contents(paths: Iterable[str | Path], problems: list[Problem]) -> Iterator[tuple[str, bytes]]:
    for path in map(Path, paths):
        try:
            yield str(path), content_of(path)
        except IntakeError as error:
            problems += error.problems


def _read(files: Iterable[tuple[str, bytes]], today: date, problems: list[Problem]) -> Batch:
    batch = Batch()
    seen: set[tuple[str, bytes]] = set()
    for name, file_format, content in Unpacker(problems).unpack(files):
        # The name counts too, since it can decide which table the same cells are.
        identity = (Path(name).name, hashlib.sha256(content).digest())
        if identity in seen:
            continue
        seen.add(identity)
        name = _unused(name, batch)
        batch.files[name] = content
        try:
            if file_format is Format.FILING:
                add_filing(batch, name, content, today)
            elif file_format is Format.WORKBOOK:
                read_sheets(name, workbook_sheets(name, content, batch.warnings), batch, today)
            else:
                read_sheets(name, [csv_sheet(name, content, batch.warnings)], batch, today)
        except IntakeError as error:
            problems += error.problems
        if len(problems) >= limits.MOST_PROBLEMS:
            break
    # The newest filing comes last, so that a renamed company goes by its present name.
    if "entities" in batch.rows:
        batch.rows["entities"].sort(key=lambda row: row.as_of or date.min)
        _read_n_as_no_parent(batch)
    problems += settle_duplicates(batch)
    problems += missing_rates(batch.rows.get("accounts", ()))
    if len(problems) >= limits.MOST_PROBLEMS:
        stop = f"Reading stopped after {limits.MOST_PROBLEMS} problems. There may be more."
        problems[limits.MOST_PROBLEMS :] = [Problem(Place(""), stop)]
    if problems:
        raise IntakeError(problems)
    batch.warnings += find_oddities(batch, today)
    batch.warnings += [Problem(row.place, doubt) for row in batch.drafts for doubt in row.values["doubts"]]
    return batch


def _read_n_as_no_parent(batch: Batch) -> None:
    """Under Parent, N means no, unless the files have rows for an entity N."""
    entities = batch.rows["entities"]
    if not (doubtful := [at for at, row in enumerate(entities) if row.values.get("parent") in ("N", "n")]):
        return
    references = {row.values.get("reference") for rows in batch.rows.values() for row in rows}
    for at in doubtful:
        if entities[at].values["parent"] not in references:
            entities[at] = replace(entities[at], values={**entities[at].values, "parent": None})


def _unused(name: str, batch: Batch) -> str:
    """Two files can be sent under one name, and each figure must lead back to its own."""
    path = Path(name)
    numbered = (f"{name.removesuffix(path.suffix)} ({number}){path.suffix}" for number in count(2))
    return next(each for each in chain([name], numbered) if each not in batch.files)
