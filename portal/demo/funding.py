"""Fictional valuations: deficits large and small, and one scheme in surplus."""

from datetime import date

from portal.demo.companies import M
from portal.demo.portfolio import CHARITIES, ORRENSHAW, PRINT, QUILLMERE, THRUMWICK, batch_of
from portal.demo.trading import months_ago
from schemes.intake.batch import Batch

_ONGOING = "technical_provisions"
#: Months ago, the basis, and then in millions the assets, liabilities and yearly contributions.
_VALUATIONS = {
    QUILLMERE: (
        (33, _ONGOING, 431, 528, 6),
        (21, _ONGOING, 438, 519, 6),
        (9, _ONGOING, 441, 512, 4.5),
        (9, "buy_out", 441, 634, None),
    ),
    THRUMWICK: ((32, _ONGOING, 78, 97, 1.8), (20, _ONGOING, 76, 99, 1.8), (8, _ONGOING, 74, 101, 2.4)),
    ORRENSHAW: (
        (21, _ONGOING, 1_262, 1_290, 12),
        (9, _ONGOING, 1_318, 1_276, 0),
        (9, "buy_out", 1_318, 1_495, None),
    ),
    PRINT: ((23, _ONGOING, 181, 221, 3.6), (11, _ONGOING, 179, 224, 3.6)),
    CHARITIES: ((30, _ONGOING, 59, 70, 0.9),),
}


def valuations(today: date) -> Batch:
    return batch_of(
        today,
        valuations=(
            {
                "scheme": scheme,
                "valued_on": months_ago(months, today),
                "basis": basis,
                "assets": assets * M,
                "liabilities": liabilities * M,
                "yearly_contributions": None if paid is None else paid * M,
            }
            for scheme, rows in _VALUATIONS.items()
            for months, basis, assets, liabilities, paid in rows
        ),
    )
