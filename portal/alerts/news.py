"""What a rescoring means for one entity, and whether a subscriber wants to hear it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from portal.alerts.models import Subscription
from schemes.signals import Rescored
from scoring.changes import Explanation, explain_change
from scoring.counting import fresh_until
from scoring.plain_words import move
from scoring.wording import day


@dataclass
class News:
    rescored: Rescored
    today: date

    def __post_init__(self) -> None:
        assert self.rescored.before is not None
        self.before, self.after = self.rescored.before, self.rescored.after

    @staticmethod
    def is_possible(rescored: Rescored, today: date) -> bool:
        """Not for an entity's arrival, nor for the first load of its history."""
        before = rescored.before
        if before is None:
            return False
        if before is rescored.after and not (rescored.changes or rescored.restated):
            return News(rescored, today).became_overdue
        is_blank = before.probability is None and before.accounts_period_end is None
        return not (is_blank and sum(change.table == "accounts" for change in rescored.changes) > 1)

    def interests(self, wish: Subscription) -> bool:
        return (
            (self.score_moved and (wish.score_change or self._passes_limits(wish)))
            or (wish.score_change and bool(self.rescored.restated))
            or (wish.band_change and self.before.band != self.after.band)
            or (wish.new_accounts and self.has_new_accounts)
            or (wish.new_charge and bool(self.new_charges))
            or (wish.scorecard_or_parent and (self.scorecard_changed or self.parent_changed))
            or (wish.overdue_accounts and self.became_overdue)
            or (wish.insolvency and self.became_insolvent)
        )

    def _passes_limits(self, wish: Subscription) -> bool:
        old, new = self.before.probability, self.after.probability
        if old is None or new is None:
            return False
        if wish.move_percent is not None and abs(new - old) * 100 > wish.move_percent * old:
            return True
        level = wish.threshold_percent
        return level is not None and (old * 100 >= level) != (new * 100 >= level)

    @cached_property
    def explanation(self) -> Explanation | None:
        if self.before is self.after:
            return None
        return explain_change(self.before.result, self.after.result)

    @property
    def score_moved(self) -> bool:
        """A charge growing older is not news unless the band moves."""
        if self.explanation is None or self.before.probability == self.after.probability:
            return False
        return not self.explanation.is_drift or self.before.band != self.after.band

    @property
    def has_new_accounts(self) -> bool:
        return self.explanation is not None and self.after.result.accounts != self.before.result.accounts

    @property
    def scorecard_changed(self) -> bool:
        return self.before.scorecard not in (None, self.after.scorecard)

    @property
    def parent_changed(self) -> bool:
        edits = [(each.before, each.after) for each in self.rescored.changes if each.table == "entities"]
        relinked = any(old and new and old["parent"] != new["parent"] for old, new in edits)
        return relinked or self._ultimate_parent_changed

    @property
    def _ultimate_parent_changed(self) -> bool:
        if self.explanation is None:
            return False
        return self.before.result.ultimate_parent != self.after.result.ultimate_parent

    @cached_property
    def new_charges(self) -> list[date]:
        """Those that are outstanding, and were created in the last year: older ones are only history."""
        added = (each.after for each in self.rescored.changes if each.table == "charges" and not each.before)
        created = (
            date.fromisoformat(each["created_on"]) for each in added if each and not each["satisfied_on"]
        )
        return sorted(on for on in created if (self.today - on).days <= 366)

    @property
    def became_overdue(self) -> bool:
        period_end, last = self.after.accounts_period_end, self.rescored.last_scored_on
        return bool(period_end and last <= fresh_until(period_end) < self.today)

    @property
    def became_insolvent(self) -> bool:
        if self.explanation is None:
            return False
        return bool(self.after.result.insolvent_on and not self.before.result.insolvent_on)

    @property
    def urgency(self) -> int:
        return (
            20
            if self.became_insolvent
            else (self.after.band or 0) - (self.before.band or self.after.band or 0)
        )

    @property
    def headline(self) -> str:
        before, after = self.before, self.after
        if self.became_insolvent:
            return "recorded as insolvent"
        if self.score_moved:
            if before.probability is None or after.probability is None:
                return f"now has a score, in band {after.band}" if after.band else "no longer has a score"
            weaker = after.probability > before.probability
            if before.band != after.band:
                return (
                    f"{'weakened' if weaker else 'strengthened'} from band {before.band} to band {after.band}"
                )
            return f"{'weaker' if weaker else 'stronger'}, but still in band {after.band}"
        others = {
            "new accounts": self.has_new_accounts,
            "a new charge": self.new_charges,
            "a new scorecard": self.scorecard_changed,
            "a change of parent": self.parent_changed,
            "accounts overdue": self.became_overdue,
            "past scores restated": self.rescored.restated,
        }
        return ", ".join(words for words, happened in others.items() if happened)

    @cached_property
    def lines(self) -> list[str]:
        lines = [move(self.before.probability, self.after.probability)]
        if self.explanation:
            lines += self.explanation.sentences()
        if self.parent_changed and not self._ultimate_parent_changed:
            lines.append("Its immediate parent changed, within the same group.")
        lines += [f"A charge created on {day(on)} has been recorded." for on in self.new_charges]
        if months := sorted(self.rescored.restated):
            span = f"scores from {months[0]:%B %Y} to {months[-1]:%B %Y} have"
            which = span if len(months) > 1 else f"score for {months[0]:%B %Y} has"
            lines.append(f"Its month-end {which} been restated.")
        if self.became_overdue and self.after.accounts_period_end:
            period_end = day(self.after.accounts_period_end)
            lines.append(f"The latest accounts held run to {period_end}, and the next set is now overdue.")
        return lines
