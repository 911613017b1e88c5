"""The units of a scanned statement, by the other tables that print its figures."""

from collections.abc import Sequence

from schemes.intake.printed.statements import Statement
from schemes.intake.printed.tables import Table
from schemes.intake.printed.units import Unit, agreed

#: Smaller figures, and round ones, turn up in two tables by chance.
SMALLEST = 100


def unit_of(statement: Statement, tables: Sequence[Table]) -> Unit:
    """A scan loses a lone currency sign, or the noughts after one. So witnesses fill a gap, or open one."""
    own = statement.unit
    cells = [cell for entry in statement.entries(0) for cell in entry.cells]
    if all(cell.confidence is None for cell in cells):
        return own
    figures = set[float]().union(*map(_figures, statement.tables))
    said = [
        unit
        for table in tables
        if all(table is not each for each in statement.tables)
        and not table.runs_on
        and len(_figures(table) & figures) >= 2
        and (unit := agreed(column.unit for column in table.columns)).scale
    ]
    if own.scale is None:
        return Unit(agreed([own, *said]).currency, agreed(said).scale)
    against = sum(unit.scale != own.scale for unit in said)
    margin = against - (len(said) - against)
    # Noughts are lost far more often than they are imagined.
    scale = None if against and margin >= (0 if own.scale == 1 else 2) else own.scale
    return Unit(own.currency or agreed(said).currency, scale)


def _figures(table: Table) -> set[float]:
    sizes = (abs(value) for line in table.lines for value in line.values)
    return {size for size in sizes if (size >= SMALLEST or size % 1) and size % 100 and size == size}
