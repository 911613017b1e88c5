"""From a set of accounts in a document to rows: this year's, last year's, and what it says of the company."""

import hashlib
from collections.abc import Mapping
from datetime import date
from typing import Any

from schemes.intake.batch import Batch, Place, Problem, Row
from schemes.intake.filings import Filing, Spot, read_filing
from schemes.intake.filings.reports import separate_reports
from schemes.intake.formats import report_documents
from schemes.intake.tables import make_row
from scoring.facts import AccountsType, Source
from scoring.wording import day

#: What last year's column shares with this year's.
_OF_THE_DOCUMENT = ("reference", "filed_on", "filed_on_assumed", "consolidated", "currency", "accounts_type")


def add_filing(
    batch: Batch,
    name: str,
    content: bytes,
    today: date,
    filed_on: date | None = None,
    reference: str | None = None,
) -> None:
    """Adds a filing or report package as accounts, or as a draft if it is in doubt. Raises IntakeError."""
    documents = report_documents(name, content) if content.startswith(b"PK") else [content]
    reports = separate_reports(documents) if len(documents) > 1 else [documents]
    filings = [read_filing(name, *report, reference=reference) for report in reports]
    if filed_on:
        # The register's entry is for one set of accounts, whatever else was sent with them.
        filings = [
            max(filings, key=lambda each: (each.reference == reference, each.period_end, each.consolidated))
        ]
    for accounts, entity in [filing_rows(filing, today, filed_on) for filing in filings]:
        if "doubts" in accounts.values:
            batch.drafts.append(accounts)
        else:
            batch.rows["accounts"] += [accounts, *comparatives_of(accounts)]
        batch.rows["entities"].append(entity)
    batch.files[name] = content


def add_pdf(batch: Batch, filing: Filing, today: date, filed_on: date | None = None) -> None:
    """What was read from a PDF is always a draft, for a person to confirm, even with no doubt."""

    def kept(spots: Mapping[str, Spot]) -> dict[str, Any]:
        found = {}
        for name, spot in spots.items():
            batch.cuttings[digest := hashlib.sha256(spot.cutting).hexdigest()] = spot.cutting
            found[name] = {"page": spot.page, "box": list(spot.box), "cutting": digest}
        return found

    accounts, entity = filing_rows(filing, today, filed_on)
    values: dict[str, Any] = {"doubts": [], "can_score": filing.balance_sheet_known, **accounts.values}
    values |= {"spots": kept(filing.spots), "left_out": dict(filing.left_out), "sums": list(filing.sums)}
    if filing.comparatives:
        values["comparatives"] = {**values["comparatives"], "spots": kept(filing.comparatives.spots)}
    batch.drafts.append(Row(accounts.place, values | {"is_charity": filing.is_charity}))
    batch.rows["entities"].append(entity)


def filing_rows(filing: Filing, today: date, filed_on: date | None = None) -> tuple[Row, Row]:
    """A filing's row of accounts, and what it suggests about the entity."""
    place = Place(filing.file)
    accounts = {
        "reference": filing.reference,
        "period_start": filing.period_start,
        "period_end": filing.period_end,
        "filed_on": filed_on,
        "consolidated": filing.consolidated,
        "currency": filing.currency,
        "accounts_type": AccountsType.FULL
        if filing.prints_profit and not filing.claims_to_be_small
        else None,
        "origins": filing.origins,
        "ultimate_parent_named": filing.ultimate_parent_named,
        "going_concern_doubt": filing.going_concern_doubt,
        **filing.figures,
    }
    values = dict(make_row("accounts", accounts, place, today, needs_rate=False).values)
    if last := filing.comparatives:
        before = {name: values[name] for name in _OF_THE_DOCUMENT} | {
            "source": Source.COMPARATIVE,
            **last.figures,
        }
        before |= {"period_start": last.period_start, "period_end": last.period_end, "origins": last.origins}
        values["comparatives"] = make_row("accounts", before, place, today, needs_rate=False).values
    doubts, lacks_rate = list(filing.doubts), filing.currency != "GBP" and values["exchange_rate"] is None
    if lacks_rate:
        doubts.append(
            f"The accounts are in {filing.currency}, and we hold no exchange rate for "
            f"{day(filing.period_end)}. Give the rate, in pounds per unit."
        )
    if doubts:
        can_score = filing.balance_sheet_known and not lacks_rate
        values |= {"doubts": doubts, "can_score": can_score, "claims_to_be_small": filing.claims_to_be_small}
    entity: dict[str, object] = {"reference": filing.reference, "name": filing.name}
    if filing.is_charity:
        entity["not_for_profit"] = True
    suggested = make_row("entities", entity, place, today).values
    return Row(place, values), Row(place, suggested, is_fallback=True, as_of=filing.period_end)


def comparatives_of(accounts: Row) -> list[Row]:
    values: Mapping[str, Any] | None = accounts.values.get("comparatives")
    return [Row(accounts.place, values)] if values else []


def check_reference(batch: Batch, reference: str) -> list[Problem]:
    """A reference that was given for one company must not gather up another's accounts, or go unheeded."""
    documents = [row for row in batch.rows.get("entities", ()) if row.as_of]
    theirs = [row for row in documents if row.values["reference"] == reference]
    if documents and not theirs:
        number = documents[0].values["reference"]
        message = f"It gives its own company number, {number}, which was used instead of {reference}."
        batch.warnings.append(Problem(documents[0].place, message))
    by_period = {row.as_of: row for row in theirs}
    return [
        Problem(
            row.place, f"This and {other.place} are different companies', but both would be {reference}'s."
        )
        for row in theirs
        if (other := by_period[row.as_of]).values.get("name") != row.values.get("name")
    ]
