"""Where the registers are not being watched, so that a want of events is not taken for good news."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from portal.ui.standings import Standing
from schemes.companies_house.register import COMPANY_NUMBER
from schemes.companies_house.watching import Lapse, is_watched, lapses
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors import families_of, owners_of, parents_on
from scoring.wording import day


@dataclass(frozen=True, slots=True)
class Gaps:
    #: The longest first, each with the names of the companies and owners that it leaves unchecked.
    lapses: list[tuple[Lapse, list[str]]]
    #: The names of the companies that no register is set up to watch.
    unwatched: list[str]
    is_all_unwatched: bool
    #: A sentence for each company that a lapse bears on, by reference.
    warnings: dict[str, str]

    def after_concerns(self, standing: Standing, waiting: Mapping[str, str]) -> str:
        """For a spreadsheet's cell, which has no notice above it."""
        unseen = (each.get(standing.reference) for each in (waiting, self.warnings))
        return " ".join([*(each.text for each in standing.concerns), *filter(None, unseen)])


def gaps_in_watching(entities: QuerySet[Entity]) -> Gaps:
    """An owner's lapse counts, as its red events would reach them. A fixed number of queries."""
    own = set(entities.values_list("pk", flat=True))
    family = families_of(own)
    names = {pk: name or pk for pk, name in family.values_list("pk", "name")}
    parents = parents_on(uk_today(), family)
    lapsed = lapses(own.union(*(owners_of(each, parents) for each in own)))
    by_lapse = defaultdict(list)
    for reference, lapse in lapsed.items():
        by_lapse[lapse].append(names[reference] if reference in own else f"{names[reference]} (an owner)")
    rest = own - lapsed.keys()
    # Those with a number and no lapse are all watched, unless no service is on.
    numbered = {each for each in rest if re.fullmatch(COMPANY_NUMBER, each)}
    unwatched = rest - numbered if numbered and is_watched(min(numbered)) else rest
    longest_first = sorted(by_lapse, key=lambda each: (each.since or date.min, each.service))
    return Gaps(
        [(each, sorted(by_lapse[each])) for each in longest_first],
        sorted(names[each] for each in unwatched),
        unwatched == own,
        {
            each: _warning("It" if behind == each else f"Its owner, {names[behind]},", lapsed[behind])
            for each in (own if lapsed else ())
            if (behind := next(filter(lapsed.get, [each, *owners_of(each, parents)]), None))
        },
    )


def _warning(who: str, lapse: Lapse) -> str:
    since = f"since {day(lapse.since)}" if lapse.since else "at all"
    return f"{who} has not been checked at {lapse.service} {since}, so events may be missing."
