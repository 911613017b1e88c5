"""The demo's schemes, and what has happened to their companies, as rows of the users' tables."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import partial
from typing import Any

from portal.demo.companies import COMPANIES, M, reference
from portal.demo.trading import accounts_of, months_ago
from schemes.intake.batch import Batch, Place
from schemes.intake.tables import make_row

QUILLMERE, THRUMWICK, ORRENSHAW, PRINT, CHARITIES = (f"DEMO-{number}" for number in range(1, 6))

_SCHEMES = (
    (QUILLMERE, "Quillmere Group Pension Scheme", "associated_lms", 486 * M, 52 * M),
    (THRUMWICK, "Thrumwick Bakeries Retirement Plan", "single", 94 * M, 21 * M),
    (ORRENSHAW, "Orrenshaw Utilities Pension Fund", "segregated", 1_240 * M, 75 * M),
    (PRINT, "Paper and Ink Trades Pension Scheme", "non_associated_lms", 212 * M, 38 * M),
    (CHARITIES, "Wrenhallow Charities Pension Plan", "non_associated_lms", 67 * M, 9 * M),
)
_MEMBERS = {
    QUILLMERE: {"QE": 2_840, "QC": 910, "QP": 655, "QR": 420, "QL": 260, "QI": 118, "QT": 37},
    THRUMWICK: {"TB": 1_465},
    ORRENSHAW: {"ON": 5_320, "OE": 1_180, "OM": 740, "HA": 395, "OB": 310},
    PRINT: {"AP": 1_120, "VU": 684, "PP": 342, "DL": 231, "VP": 176, "KC": 158, "GS": 121, "PB": 64, "IP": 43}
    | {"FI": 19},
    CHARITIES: {"WC": 612, "MH": 388, "LH": 174, "SS": 149, "WT": 12},
}
# Ashkettle Paper is an employer in one scheme and a guarantor of another.
_GUARANTEES = (
    (QUILLMERE, "QH", 45 * M),
    (THRUMWICK, "TG", 15 * M),
    (THRUMWICK, "TM", 4 * M),
    (PRINT, "VN", 12 * M),
    (CHARITIES, "AP", 2 * M),
)


def portfolio(today: date) -> Batch:
    ago = partial(months_ago, today=today)
    return batch_of(
        today,
        entities=(
            {
                "reference": reference(company.code),
                "name": company.name,
                "parent": company.parent and reference(company.parent),
                "sic_code": company.sic_code,
                "charges_known": True,
                "insolvent_on": ago(2) if company.code == "KC" else None,
                **company.columns,
            }
            for company in COMPANIES
        ),
        ownership=[_about("OM", owner=reference("OE"), owned_from=ago(8))],
        accounts=_accounts(today),
        charges=[
            _about("QC", created_on=ago(5)),
            _about("QR", created_on=ago(40), satisfied_on=ago(6)),
            _about("QE", created_on=ago(20), disregard="pension_scheme"),
            _about("QT", created_on=ago(9), disregard="rent_deposit"),
            _about("TG", created_on=ago(4)),
            _about("KC", created_on=ago(14)),
            _about("LH", created_on=ago(7), disregard="immaterial"),
            _about("MH", created_on=ago(150), satisfied_on=ago(6)),
            _about("MH", created_on=ago(6), original_created_on=ago(150)),
        ],
        ratings=[
            _about("OE", agency="sp", rating="A-", rated_on=ago(50)),
            _about("OE", agency="sp", rating="BBB", rated_on=ago(4)),
        ],
        schemes=(
            dict(zip(("scheme", "name", "structure", "liabilities", "underfunding"), scheme, strict=True))
            for scheme in _SCHEMES
        ),
        employers=(
            _about(code, scheme=scheme, members=members)
            for scheme, employers in _MEMBERS.items()
            for code, members in employers.items()
        ),
        guarantees=(
            _about(code, scheme=scheme, realisable_recovery=amount) for scheme, code, amount in _GUARANTEES
        ),
    )


def revised_accounts(today: date) -> Batch:
    """Quillmere Logistics files its latest year again, having written off debts that it could not collect."""
    *_, row = (row for row in _accounts(today) if row["reference"] == reference("QL"))
    written_off = row["pre_tax_profit"] // 2
    assets = ("debtors", "current_assets", "total_assets")
    for name in ("pre_tax_profit", *assets, "shareholders_funds", "retained_earnings"):
        row[name] -= written_off
    return batch_of(today, accounts=[row | {"filed_on": months_ago(1, today)}])


def _accounts(today: date) -> Iterable[dict[str, Any]]:
    for company in COMPANIES:
        if company.trading:
            yield from accounts_of(reference(company.code), company.trading, today)


def _about(code: str, **columns: Any) -> dict[str, Any]:
    return {"reference": reference(code), **columns}


def batch_of(today: date, **tables: Iterable[Mapping[str, Any]]) -> Batch:
    batch = Batch()
    for table, rows in tables.items():
        batch.rows[table] += [make_row(table, values, Place("Demo"), today) for values in rows]
    return batch
