"""Reads any mix of tables, filings and ZIPs into one batch, or says everything that is wrong with them."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import chain, count
from pathlib import Path

from schemes import progress
from schemes.intake import limits
from schemes.intake.batch import Batch, IntakeError, Place, Problem, Row, Rows, refusal
from schemes.intake.documents import add_filing, add_pdf, check_reference
from schemes.intake.formats import Format, Unpacker, content_of
from schemes.intake.pdfs.isolation import read_pdf_apart
from schemes.intake.references import normalise_reference
from schemes.intake.tables.csv_sheets import csv_sheet
from schemes.intake.tables.duplicates import settle_duplicates
from schemes.intake.tables.oddities import find_oddities
from schemes.intake.tables.reader import read_sheets
from schemes.intake.tables.rows import missing_rates
from schemes.intake.tables.workbooks import workbook_sheets


def read_files(
    files: Iterable[tuple[str, bytes]],
    today: date,
    reference: str | None = None,
    *,
    leaves_pdfs: bool = False,
) -> Batch:
    """Reads named contents. Raises one IntakeError for all the problems in all of them.

    `reference` is for a document that gives no company number. PDFs are slow, so they can be left `unread`.
    """
    return _read(files, today, reference, [], leaves_pdfs=leaves_pdfs)


def read_paths(paths: Iterable[str | Path], today: date, reference: str | None = None) -> Batch:
    problems: list[Problem] = []
    return _read(_contents(paths, problems), today, reference, problems)


def _contents(paths: Iterable[str | Path], problems: list[Problem]) -> Iterator[tuple[str, bytes]]:
    for path in map(Path, paths):
        try:
            yield str(path), content_of(path)
        except IntakeError as error:
            problems += error.problems


def _read(
    files: Iterable[tuple[str, bytes]],
    today: date,
    reference: str | None,
    problems: list[Problem],
    *,
    leaves_pdfs: bool = False,
) -> Batch:
    batch, reference = Batch(), _normalised(reference)
    seen: set[tuple[str, bytes]] = set()
    for name, file_format, content in Unpacker(problems, batch.warnings).unpack(files):
        # The name counts too, since it can decide which table the same cells are.
        identity = (Path(name).name, hashlib.sha256(content).digest())
        if identity in seen:
            continue
        seen.add(identity)
        name = _unused(name, batch)
        batch.files[name] = content
        try:
            if file_format in (Format.FILING, Format.PACKAGE):
                add_filing(batch, name, content, today, reference=reference)
            elif file_format is Format.PDF and leaves_pdfs:
                batch.unread.append(Row(Place(name), {"reference": reference} if reference else {}))
            elif file_format is Format.PDF:
                add_pdf(batch, read_pdf_apart(name, content, reference, _count_pages), today)
            elif file_format is Format.WORKBOOK:
                read_sheets(name, workbook_sheets(name, content, batch.warnings), batch, today)
            else:
                read_sheets(name, [csv_sheet(name, content, batch.warnings)], batch, today)
        except IntakeError as error:
            problems += error.problems
        if len(problems) >= limits.MOST_PROBLEMS:
            break
    if entities := batch.rows.get("entities"):
        # The newest filing comes last, so that a renamed company goes by its present name.
        if any(row.as_of for row in entities):
            batch.rows["entities"] = Rows(sorted(entities, key=lambda row: row.as_of or date.min))
        _read_n_as_no_parent(batch)
    problems += check_reference(batch, reference) if reference else []
    problems += settle_duplicates(batch)
    problems += missing_rates(batch.rows.get("accounts", ()))
    if len(problems) >= limits.MOST_PROBLEMS:
        stop = f"Reading stopped after {limits.MOST_PROBLEMS} problems. There may be more."
        problems[limits.MOST_PROBLEMS :] = [Problem(Place(""), stop)]
    if not (problems or batch.files) and batch.warnings:
        problems = batch.warnings  # All that there was has been skipped.
    if problems:
        raise IntakeError(problems)
    batch.warnings += find_oddities(batch, today)
    batch.warnings += [Problem(row.place, doubt) for row in batch.drafts for doubt in row.values["doubts"]]
    return batch


def _count_pages(done: int, total: int) -> None:
    progress.begin("Reading a PDF's pages", total)
    progress.advance(done)


def _normalised(reference: str | None) -> str | None:
    try:
        return normalise_reference(reference) if reference else None
    except ValueError as error:
        raise refusal(Place("", column="reference"), str(error)) from None


def _read_n_as_no_parent(batch: Batch) -> None:
    """Under Parent, N means no, unless the files have rows for an entity N."""
    entities = batch.rows["entities"]
    if not (noes := {"N", "n"}.intersection(values.get("parent") for values in entities.values())):
        return
    noes.difference_update(
        values.get("reference") for rows in batch.rows.values() for values in rows.values()
    )
    batch.rows["entities"] = Rows(
        replace(row, values={**row.values, "parent": None}) if row.values.get("parent") in noes else row
        for row in entities
    )


def _unused(name: str, batch: Batch) -> str:
    """Two files can be sent under one name, and each figure must lead back to its own."""
    path = Path(name)
    numbered = (f"{name.removesuffix(path.suffix)} ({number}){path.suffix}" for number in count(2))
    return next(each for each in chain([name], numbered) if each not in batch.files)
