"""What needs a trustee, as one list in words, the worst first."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

from django.urls import reverse

from portal.monitoring.models import Action, Breach, Level, Trigger
from portal.monitoring.plans import unagreed
from portal.ui.standings import Concern, Severity, Standing
from portal.ui.waiting_accounts import Waiting
from portal.ui.watching import Gaps
from schemes.models import Scheme
from schemes.month_ends import uk_today
from scoring.explanation.plain_words import risk_level
from scoring.wording import counted, day, listed, some_of

_TELL_STAFF = "Tell the portal's staff, and ask for news meanwhile."


class Need(IntEnum):
    """The worst first."""

    INSOLVENT = auto()
    OWNER_INSOLVENT = auto()
    DISSOLVED = auto()
    RED_EVENT = auto()
    GRAVE_ACCOUNTS = auto()
    RED_BREACH = auto()
    AMBER_BREACH = auto()
    OVERDUE_ACTION = auto()
    ACTION = auto()
    HIGH_RISK = auto()
    WEAKER = auto()
    AMBER_EVENT = auto()
    CAUTION = auto()
    NEW_ACCOUNTS = auto()
    LAPSE = auto()
    NO_COMPANIES = auto()
    NO_PLAN = auto()
    UNAGREED_PLAN = auto()


_URGENT = {*(each for each in Need if each <= Need.RED_BREACH), Need.OVERDUE_ACTION, Need.HIGH_RISK}


@dataclass(frozen=True, slots=True)
class Item:
    need: Need
    headline: str
    url: str
    schemes: Sequence[Scheme] = ()
    detail: str = ""
    #: For an item about one company.
    standing: Standing | None = None
    concerns: Sequence[Concern] = ()

    @property
    def is_urgent(self) -> bool:
        return self.need in _URGENT or any(each.severity == Severity.URGENT for each in self.concerns)


@dataclass(frozen=True, slots=True)
class Worklist:
    items: list[Item]
    #: How many more companies need attention, none of them worse than those listed.
    left_out: int

    @property
    def is_urgent(self) -> bool:
        return any(each.is_urgent for each in self.items)

    @property
    def companies(self) -> set[str]:
        return {each.standing.reference for each in self.items if each.standing}


def worklist(companies: Sequence[Item], others: Sequence[Item], *, most_companies: int) -> Worklist:
    worst = sorted(companies, key=_worst_first)[:most_companies]
    return Worklist(sorted([*worst, *others], key=_worst_first), len(companies) - len(worst))


def about_companies(everyone: Sequence[Standing], schemes: Mapping[str, Sequence[Scheme]]) -> list[Item]:
    """One for each that needs attention, headed by the worst that is known of it."""
    items = []
    for each in everyone:
        if each.needs_attention:
            need, words = _worst_of(each)
            url, theirs = reverse("entity", args=[each.reference]), schemes.get(each.reference, ())
            # An insolvency outranks every event, so it is told first.
            concerns = [*each.other_concerns, *each.warnings] if each.is_insolvent else each.concerns
            items.append(Item(need, f"{each.entity} {words}", url, theirs, standing=each, concerns=concerns))
    return items


def about_schemes(schemes: Sequence[Scheme]) -> list[Item]:
    """Their breaches, actions and plans. A fixed number of queries."""
    by_id = {each.pk: each for each in schemes}
    return [*_breaches(by_id), *_actions(by_id), *_plans(by_id)]


def about_waiting(waiting: Sequence[Waiting]) -> list[Item]:
    return [
        Item(
            Need.GRAVE_ACCOUNTS if each.is_grave else Need.NEW_ACCOUNTS,
            f"{each.name} has new accounts that no score uses yet",
            reverse("entity", args=[each.subject.pk]),
            detail=each.warning or "Staff are checking them. It may be weaker than shown.",
        )
        for each in waiting
        if each.is_new
    ]


def about_blind_spots(gaps: Gaps, waiting: Sequence[Waiting], *, is_staff: bool) -> list[Item]:
    """Where there may be bad news that no score or event shows."""
    items = about_waiting(waiting)
    url, advice = (reverse("status"), "See what is wrong.") if is_staff else (reverse("cases"), _TELL_STAFF)
    for lapse, names in gaps.lapses:
        when = f"since {day(lapse.since)}" if lapse.since else "yet"
        detail = f"Something may have happened to {some_of(names)} that is not shown here. {advice}"
        headline = f"Nobody has checked {lapse.service} {when}"
        items.append(Item(Need.LAPSE, headline, url, detail=detail))
    return items


def about_empty(schemes: Iterable[Scheme]) -> list[Item]:
    words = "has no employers on record, so nothing is being watched"
    return [Item(Need.NO_COMPANIES, f"{each} {words}", reverse("scheme", args=[each.pk])) for each in schemes]


def _worst_first(item: Item) -> tuple[bool, Need]:
    return not item.is_urgent, item.need


def _worst_of(company: Standing) -> tuple[Need, str]:
    now, then, month = company.current, company.baseline, company.rebanded
    band = now.band if now and now.band else 0
    found = (
        (company.is_insolvent, Need.INSOLVENT, "is insolvent"),
        (company.owner_is_insolvent, Need.OWNER_INSOLVENT, "has an insolvent owner"),
        (company.dissolution, Need.DISSOLVED, "has been dissolved"),
        (company.red_events, Need.RED_EVENT, "may be in serious trouble"),
        (band and risk_level(band) == "high", Need.HIGH_RISK, "is at high risk"),
        (then and then.band and band > then.band, Need.WEAKER, "has weakened"),
        (month and month.bands_restated > 0, Need.WEAKER, "was weaker than first shown"),
        (company.events, Need.AMBER_EVENT, "has news to ask about"),
        (not band, Need.CAUTION, "has no score"),
    )
    otherwise = Need.CAUTION, "has a score that may be wrong"
    return next(((need, words) for applies, need, words in found if applies), otherwise)


def _breaches(schemes: Mapping[str, Scheme]) -> Iterator[Item]:
    by_scheme = defaultdict(list)
    for breach in Breach.objects.open().filter(scheme__in=schemes).only("scheme", "level", "company"):
        by_scheme[breach.scheme_id].append(breach)
    for pk, breaches in by_scheme.items():
        red = sum(each.level == Level.RED for each in breaches)
        companies = some_of(list(dict.fromkeys(each.company for each in breaches)))
        levels = [
            f"{count} {name}" for count, name in ((red, "red"), (len(breaches) - red, "amber")) if count
        ]
        yield Item(
            Need.RED_BREACH if red else Need.AMBER_BREACH,
            f"{counted(len(breaches), 'trigger breach needs', 'trigger breaches need')} your decision",
            reverse("breaches", args=[pk]),
            [schemes[pk]],
            f"{listed(levels)}, at {companies}.",
        )


def _actions(schemes: Mapping[str, Scheme]) -> Iterator[Item]:
    today = uk_today()
    for action in Action.objects.open().filter(scheme__in=schemes).select_related("owner"):
        is_late = action.due_on < today
        yield Item(
            Need.OVERDUE_ACTION if is_late else Need.ACTION,
            f"{'Overdue' if is_late else 'To do'}: {action.text}",
            action.get_absolute_url(),
            [schemes[action.scheme_id]],
            f"For {action.owner.name or action.owner.email}, by {day(action.due_on)}.",
        )


def _plans(schemes: Mapping[str, Scheme]) -> Iterator[Item]:
    planned = set(Trigger.objects.filter(scheme__in=schemes).values_list("scheme", flat=True))
    waiting = unagreed(list(schemes.values()))
    for pk, scheme in schemes.items():
        url = reverse("monitoring_plan", args=[pk])
        if pk not in planned:
            yield Item(Need.NO_PLAN, f"{scheme} has no monitoring plan", url)
        elif pk in waiting:
            yield Item(Need.UNAGREED_PLAN, f"The board has not yet agreed the plan for {scheme}", url)
