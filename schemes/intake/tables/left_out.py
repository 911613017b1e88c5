"""Checks that the columns which were not recognised hold nothing that a score must not go without."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from schemes.intake.batch import Place, Problem
from schemes.intake.tables.columns import Kind
from schemes.intake.tables.layouts import Layout, Unread
from schemes.intake.tables.losses import figure_hinted
from schemes.intake.tables.sheets import quoted

_AMOUNT = re.compile(r"[1-9]")
_MOST_NAMED = 10
#: What to call each figure, and what it is when below nil.
_ADVICE = {
    "pre_tax_profit": ("Profit before tax", "a loss"),
    "shareholders_funds": ("Shareholders' funds", "a deficit"),
    "retained_earnings": ("Retained earnings", "accumulated losses"),
}


class LeftOut:
    """Is shown each record of one layout, and then says what is wrong."""

    def __init__(self, layout: Layout) -> None:
        self._unread = layout.unread if layout.table.name == "accounts" else ()
        self._money = [each.column.name for each in layout.fields if each.column.kind is Kind.MONEY]
        self._hints = {each: name for each in self._unread if (name := figure_hinted(each.text))}
        self._has_money = False
        self._with_amounts: dict[Unread, None] = {}
        self._lost: list[Problem] = []

    def look_at(self, record: Place, cells: Sequence[object], values: Mapping[str, Any]) -> None:
        if not self._unread:
            return
        for each, name in list(self._hints.items()):
            if values.get(name) is None and _AMOUNT.search(str(cells[each.index])):
                self._lost.append(Problem(each.place_in(record), _ask_for_sign(each.text, name)))
                del self._hints[each]
        self._has_money = self._has_money or any(values[name] is not None for name in self._money)
        if not self._has_money:
            self._with_amounts |= {
                each: None for each in self._unread if _AMOUNT.search(str(cells[each.index]))
            }

    def problems(self) -> list[Problem]:
        if self._has_money or not self._with_amounts:
            return self._lost
        unread = list(self._with_amounts)
        named = ", ".join(quoted(each.text) for each in unread[:_MOST_NAMED])
        more = f" and {len(unread) - _MOST_NAMED:,} more" if len(unread) > _MOST_NAMED else ""
        message = (
            f"No amount of money was read, because we do not know these headings: {named}{more}. "
            "Rename them to ours, such as Turnover, Profit before tax, Cash and Total assets."
        )
        return [Problem(unread[0].heading_place, message), *self._lost]


def _ask_for_sign(heading: str, figure: str) -> str:
    ours, loss = _ADVICE[figure]
    return (
        f"{quoted(heading)} may show {loss}, but we cannot be sure which figure it is, or of its sign. "
        f"Give the figure under {quoted(ours)}, with {loss} as a negative number. "
        "If this is something else, remove it."
    )
