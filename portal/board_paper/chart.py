"""The paper's chart: each company's band over the year to the end of the period."""

from datetime import date
from typing import Any

from portal.board_paper.companies import Company
from schemes.models import Score
from schemes.month_ends import HISTORY_MONTHS, last_month_ends
from scoring.explanation.plain_words import tone


def chart(companies: list[Company], end: date) -> list[dict[str, Any]]:
    """A panel for each. `tones` shade the bands from 1 to 10, and a month with no score is None."""
    months = [each for each in last_month_ends(HISTORY_MONTHS, end) if each < end]
    scores = Score.objects.month_ends().filter(
        entity__in=[each.position.entity for each in companies], on__in=months
    )
    bands = {(entity, on): band for entity, on, band in scores.values_list("entity", "on", "band")}
    cautioned = set(scores.exclude(cautions="").values_list("entity", flat=True))
    panels = []
    for each in companies:
        reference, shown = each.position.entity.pk, each.at_end
        is_plain = each.is_doubtful or reference in cautioned or each.position.band is None
        panels.append(
            {
                "name": str(each),
                "label": shown.label,
                "bands": [*(bands.get((reference, on)) for on in months), each.position.band],
                "tones": [tone(band, is_plain) for band in range(1, 11)],
                "from": f"{months[0]:%b %Y}",
                "to": f"{end:%b %Y}",
            }
        )
    return panels
