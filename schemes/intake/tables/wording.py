"""How messages and the audit trail write a column and its value."""

from scoring.facts import FIGURES


def label(column: str) -> str:
    return FIGURES.get(column) or column.replace("_", " ").capitalize()


def shown(value: object) -> str:
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:,.15g}" if isinstance(value, int | float) else str(value)
