"""Which company a row of an export is about."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from schemes.intake.tables.codes import read_country
from schemes.intake.tables.sheets import CellError

_BRITISH = re.compile(r"GB([0-9]{8}|[A-Z]{2}[0-9]{6})", re.IGNORECASE)


def identity(lines: Mapping[str, Any]) -> dict[str, str]:
    """A BvD id begins with its country. Abroad it is the reference, lest a number be taken for a UK one."""
    bvd_id = lines.get("bvd_id", "")
    country = lines.get("country")
    if bvd_id and not bvd_id.upper().startswith("GB"):
        with suppress(CellError):
            country = country or read_country(bvd_id[:2])
        return {"reference": bvd_id, "country": country or ""}
    reference = lines.get("reference", "")
    if country not in (None, "GB") and reference.isdigit() and not bvd_id:
        raise CellError(f"This company is in {country}, so its number is not a UK one. Export its BvD ID.")
    british = _BRITISH.fullmatch(bvd_id)
    return {"reference": reference or (british[1] if british else bvd_id)}
