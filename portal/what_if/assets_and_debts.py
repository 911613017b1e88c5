"""What a company has and owes, before and after, in words."""

from collections.abc import Iterator
from dataclasses import dataclass

from portal.what_if.subjects import Subject
from scoring.what_if.harms import Footing
from scoring.wording import counted, pounds


@dataclass(frozen=True, slots=True)
class Footings:
    subject: Subject
    before: Footing
    after: Footing
    #: Whoever may see a parent's figures need not be allowed its register of charges.
    shows_charges: bool

    @property
    def rows(self) -> Iterator[tuple[str, str, str, bool]]:
        """A label, both amounts, and whether the second is worse."""
        before, after = self.before, self.after
        for label, was, now, sign in (
            ("Net worth", before.figures.get("net_worth"), after.figures.get("net_worth"), 1),
            ("Cash", before.figures.get("cash"), after.figures.get("cash"), 1),
            ("Debts", before.debts, after.debts, -1),
        ):
            is_worse = was is not None and (now is None or round(now - was) * sign < 0)
            yield label, _amount(was), _amount(now), is_worse

    @property
    def claims(self) -> list[str]:
        return [self._claims(each) for each in (self.before, self.after)]

    def _claims(self, side: Footing) -> str:
        count = side.charges if self.shows_charges else None
        if not side.has_new_charge:
            if count is None:
                return "Unknown" if self.shows_charges else "Not shown"
            return f"{counted(count, 'charge')}, amount unknown" if count else "No charge on record"
        new = f"{pounds(side.secured)} newly secured" if side.secured else "A new charge, amount unknown"
        if count is None:
            return f"{new}, and any earlier charges"
        return f"{new}, and {counted(count, 'earlier charge')}" if count else new


def _amount(value: float | None) -> str:
    return "Unknown" if value is None else pounds(value)
