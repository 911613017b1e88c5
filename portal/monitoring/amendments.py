"""What has just been put right in the records that a breach rests on."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from portal.alerts.fixes import CORRECTION, fixes_among
from schemes.db.lookups import Among
from schemes.models import Change, ChangeSet, Entity
from schemes.rescoring.signals import Rescored

METHOD = "This follows a change of method in the portal, and is not news from the company."


@dataclass(slots=True)
class Amendment:
    is_of_method: bool = False
    #: Of the accounts or valuations that were corrected. For a company, only its own.
    dates: list[date] = field(default_factory=list)

    @property
    def sentence(self) -> str:
        return METHOD if self.is_of_method else CORRECTION


def of_companies(results: list[Rescored]) -> dict[str, Amendment]:
    """By reference, for those whose rescoring follows a correction in their family, or an upgrade."""
    found = {each.reference: Amendment(is_of_method=True) for each in results if each.is_change_of_method}
    if fixes := fixes_among([change for each in results for change in each.changes]):
        fixed = Entity.objects.filter(Among("pk", (each.entity_id or "" for each in fixes)))
        family = Entity.objects.filter(group_head__in=fixed.values("group_head"))
        references = {each.reference for each in results}
        found |= {each: Amendment() for each in references.intersection(family.values_list("pk", flat=True))}
    for fix in fixes:
        if fix.table == "accounts" and fix.entity_id:
            found[fix.entity_id].dates.append(_date(fix, "period_end"))
    return found


def of_schemes(links: Iterable[tuple[str, str]], companies: Mapping[str, Amendment]) -> dict[str, Amendment]:
    """By scheme, all that was put right at its companies."""
    found: dict[str, Amendment] = {}
    for scheme, reference in links:
        if theirs := companies.get(reference):
            whole = found.setdefault(scheme, Amendment(is_of_method=True))
            whole.is_of_method &= theirs.is_of_method
            whole.dates += theirs.dates
    return found


def of_valuations(schemes: Collection[str]) -> dict[str, Amendment]:
    """By scheme. For use inside the transaction that changes them, whose change set is then the newest."""
    changes = ChangeSet.objects.latest("pk").changes.filter(Among("scheme", schemes), table="valuations")
    found: dict[str, Amendment] = {}
    for fix in fixes_among(list(changes)):
        found.setdefault(fix.scheme_id or "", Amendment()).dates.append(_date(fix, "valued_on"))
    return found


def _date(change: Change, column: str) -> date:
    return date.fromisoformat((change.before or change.after or {})[column])
