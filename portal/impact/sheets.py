"""A finished analysis as spreadsheets. An unknown is an empty cell."""

from collections.abc import Iterator
from typing import Any

from django.utils import timezone

from portal.impact import charts, wording
from portal.impact.models import Analysis
from schemes.spreadsheets import Heading, Sheet
from scoring.impact.summary import Part
from scoring.wording import day

_MONEY, _CHANGE, _COUNT = "£#,##0.00", "+£#,##0.00;-£#,##0.00;£0.00", "#,##0"


def workbook(analysis: Analysis) -> list[Sheet]:
    whole = analysis.summary.whole
    squares = [Heading(f"{start + 1}% to {start + 10}%", 12, "+0;-0;0") for start in range(0, 100, 10)]
    sizes = [Heading("Levy", 38), Heading("Schemes", 10, _COUNT), Heading("Change in all", 18, _CHANGE)]
    return [
        Sheet(
            "Summary", [Heading("Item", 34), Heading("Before", 44), Heading("After", 44)], _about(analysis)
        ),
        _matrix(
            "Band migration", "Band before (down) and after (across)", charts.band_matrix(whole.migration)
        ),
        Sheet("Band moves by percentile", squares, whole.migration.squares),
        _matrix("Ranking", "Tenth before (down) and after (across)", charts.rank_matrix(whole.migration)),
        Sheet(
            "Winners and losers",
            sizes,
            [(x.name, x.schemes, x.amount / 100) for x in charts.distribution(whole.bills)],
        ),
        _scorecards(analysis),
        _schemes(analysis),
        Sheet(
            "Left out",
            [Heading("Scheme"), Heading("Name", 40), Heading("Why", 100)],
            analysis.schemes.exclude(needs="").order_by("scheme").values_list("scheme", "name", "needs"),
        ),
        Sheet("Notes", [Heading("Notes", 180)], ([each] for each in _notes(analysis))),
    ]


def companies(analysis: Analysis) -> Sheet:
    """Apart from the workbook, which would take too long to write with a whole book's companies in it."""
    columns = ("reference", "name", "scorecard", "mean_before", "mean_after", "band_before", "band_after")
    rows = analysis.companies.order_by("reference").values_list(*columns).iterator()
    return Sheet("Companies", [Heading(each) for each in columns], rows)


def _about(analysis: Analysis) -> Iterator[tuple[str, Any, Any]]:
    bills, neutral = analysis.summary.whole.bills, analysis.summary.neutral
    yield from wording.settings_of(analysis)
    if bills.compared:
        yield "Total levy (£)", bills.before / 100, bills.after / 100
    yield "Schemes compared", bills.compared, bills.compared
    yield "Schemes left out", bills.left_out, bills.left_out
    factor = "None: see Notes" if neutral.factor is None else neutral.factor
    yield "Factor that keeps the total the same", None, factor
    if any(wording.cautions(analysis)):
        yield "Caution", "Read the Notes before relying on this.", None


def _notes(analysis: Analysis) -> Iterator[str]:
    yield from wording.cautions(analysis)
    yield f"Run on {day(timezone.localdate(analysis.created_at))}. These are estimates, not PPF invoices."
    if reason := analysis.summary.neutral.reason:
        yield f"No scaling factor keeps the total the same. {reason}"
    yield wording.ATTRIBUTION
    yield "In the percentile chart each cell is 1% of the companies. A minus is a move to a stronger band."
    yield "In the ranking, tenth 1 is the strongest. Companies with equal scores stay together."
    yield from (f"Unconfirmed: {each}" for each in analysis.unconfirmed)


def _matrix(title: str, corner: str, matrix: charts.Matrix) -> Sheet:
    headings = [Heading(corner), *(Heading(each, 9, _COUNT) for each in (*matrix.columns, "All"))]
    rows = [(name, *(cell.value for cell in cells), total) for name, cells, total in matrix.rows]
    return Sheet(title, headings, [*rows, ("All", *matrix.totals, sum(matrix.totals))])


def _scorecards(analysis: Analysis) -> Sheet:
    counts = ("Companies", "Stronger band", "Same band", "Weaker band", "No score", "Winners", "Losers")
    headings = [
        Heading("Scorecard", 50),
        *(Heading(each, 9, _COUNT) for each in (*counts, "Unchanged", "Left out")),
        *(Heading(each, 17, _MONEY) for each in ("Winners save", "Losers pay", "Before", "After")),
        Heading("Change", 17, _CHANGE),
    ]

    def row(name: str, part: Part) -> list[Any]:
        moves, bills = part.migration, part.bills
        money = (bills.winners.amount, bills.losers.amount, bills.before, bills.after, bills.change)
        return [
            name,
            *(moves.total, moves.stronger, moves.same, moves.weaker, moves.unscored),
            *(bills.winners.count, bills.losers.count, bills.unchanged, bills.left_out),
            *(each / 100 if bills.compared else None for each in money),
        ]

    rows = [row(name, part) for _, name, part in wording.scorecards_of(analysis.summary)]
    return Sheet("By scorecard", headings, [*rows, row("All", analysis.summary.whole)])


def _schemes(analysis: Analysis) -> Sheet:
    headings = [
        *(Heading("Scheme"), Heading("Name", 40), Heading("Scorecard", 50)),
        *(Heading("Before", 17, _MONEY), Heading("After", 17, _MONEY), Heading("Change", 17, _CHANGE)),
    ]
    rows = (
        (
            *(each.scheme, each.name, wording.scorecard_name(each.scorecard)),
            *((amount or 0) / 100 for amount in (each.before, each.after, each.change)),
        )
        for each in analysis.schemes.filter(needs="").order_by("scheme").iterator()
    )
    return Sheet("Schemes", headings, rows)
