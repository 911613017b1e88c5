"""What a rescoring means for one entity, and whether a subscriber wants to hear it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from portal.alerts.models import Subscription
from schemes.events.from_records import is_unsure
from schemes.rescoring.signals import Rescored
from scoring.engine.cautions import OLD_ACCOUNTS, OWNER_INSOLVENT
from scoring.engine.counting_accounts import fresh_until
from scoring.explanation.why_changed import Explanation, explain_change, is_our_doing, is_revision, new_sales
from scoring.facts import Source
from scoring.rules.working import Sale


@dataclass
class News:
    rescored: Rescored
    today: date
    #: Nothing was recorded in its family but fixes to our records.
    follows_fixes: bool = False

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
        sets = (each.after or {} for each in rescored.changes if each.table == "accounts")
        return not (is_blank and sum(each.get("source") != Source.COMPARATIVE for each in sets) > 1)

    def interests(self, wish: Subscription) -> bool:
        return (
            (self.score_moved and (wish.score_change or self._passes_limits(wish)))
            or (wish.score_change and bool(self.rescored.restated or self.new_doubts))
            or (wish.band_change and self.before.band != self.after.band)
            or (wish.new_accounts and self.has_new_accounts)
            or (wish.new_charge and bool(self.new_charges))
            or (wish.scorecard_or_parent and (self.scorecard_changed or self.parent_changed))
            or (wish.overdue_accounts and self.became_overdue)
            or (wish.insolvency and (self.became_insolvent or self.owner_became_insolvent))
            or (wish.insolvency and self.owners_insolvency_withdrawn)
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
        """Not where we have only corrected our record of them."""
        if self.explanation is None or (new := self.after.result.accounts) is None:
            return False
        old = self.before.result.accounts
        return old is None or new.period_end > old.period_end or self.is_revised

    @property
    def is_revised(self) -> bool:
        old, new = self.before.result.accounts, self.after.result.accounts
        return bool(old and new and old.period_end == new.period_end and is_revision(old, new))

    @cached_property
    def _new_cautions(self) -> set[str]:
        if self.explanation is None:
            return set()
        return {each.kind for each in self.after.result.cautions} - {
            each.kind for each in self.before.result.cautions
        }

    @property
    def new_doubts(self) -> set[str]:
        """The others have settings of their own."""
        return self._new_cautions - {OLD_ACCOUNTS, OWNER_INSOLVENT}

    @property
    def owner_became_insolvent(self) -> bool:
        """Not one that we knew of, and that has only a new name or a new date."""
        old, new = self._insolvent_owners
        reworded = {part for each in old - new for part in each}
        return len(new) > len(old) or any(reworded.isdisjoint(each) for each in new - old)

    @property
    def owners_insolvency_withdrawn(self) -> bool:
        old, new = self._insolvent_owners
        return self.follows_fixes and len(new) < len(old) and not self.became_insolvent

    @cached_property
    def _insolvent_owners(self) -> list[set[tuple[str, ...]]]:
        """Before and after, each as its caution's words for who and for when."""
        if self.explanation is None:
            return [set(), set()]
        return [
            {
                tuple(each.cause.rsplit(" insolvent on ", 1))
                for each in score.result.cautions
                if each.kind == OWNER_INSOLVENT
            }
            for score in (self.before, self.after)
        ]

    @property
    def scorecard_changed(self) -> bool:
        return self.before.scorecard not in (None, self.after.scorecard)

    @property
    def parent_changed(self) -> bool:
        return bool(self.sales) or self.is_relinked or self.ultimate_parent_changed

    @cached_property
    def sales(self) -> list[Sale]:
        """A fix can bring an old sale into view, which is no news. Nor is one of over a year ago."""
        found = [each for each in self._sales_found if (self.today - each.on).days <= 366]
        return [each for each in found if not self.follows_fixes or each.on > self.rescored.last_scored_on]

    @cached_property
    def may_be_late_notice(self) -> bool:
        return bool(self.sales) and all(map(is_unsure, self.sales))

    @cached_property
    def _sales_found(self) -> list[Sale]:
        return new_sales(self.before.result, self.after.result) if self.explanation else []

    @property
    def is_relinked(self) -> bool:
        """Its own parent was corrected, or a sale of it taken back."""
        return any(
            each.before and each.before.get(column) != (each.after or {}).get(column)
            for each in self.rescored.changes
            for column in ("parent", "owner")
        )

    @property
    def ultimate_parent_changed(self) -> bool:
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
        if self.became_insolvent or self.owner_became_insolvent:
            return 20 if self.became_insolvent else 18
        return (self.after.band or 0) - (self.before.band or self.after.band or 0)

    @property
    def is_only_method(self) -> bool:
        return self.rescored.is_change_of_method and not (self.rescored.changes or self.became_overdue)

    @property
    def is_our_doing(self) -> bool:
        return (
            self.is_relinked
            or (bool(self.follows_fixes or self._sales_found) and not (self.sales or self.has_new_accounts))
            or bool(self.explanation and is_our_doing(self.before.result, self.after.result))
        )
