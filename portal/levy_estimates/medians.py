"""The median levy rates of all the employers held, which stand in for an employer with no score."""

from collections.abc import Iterator
from hashlib import sha256

from django.core.cache import cache
from django.db.models import QuerySet

from schemes.db.bulk import in_batches
from schemes.models import Employer, Entity
from schemes.selectors import latest_change_set
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.levy import mean_scores
from scoring.levy.employers import medians_of
from scoring.rules.levy_years import LevyYear

_GROUPS_AT_ONCE = 500
_KEEP_SECONDS = 7 * 24 * 3600
#: After this, a request that a crash or the broker has lost is made again.
_CLAIM_SECONDS = 600


class Averages:
    """For one year's terms and the records as they are now. Any change to the records starts afresh."""

    def __init__(self, year: LevyYear, rating_override: bool) -> None:
        self.year, self.rating_override = year, rating_override
        self._model = live_model()
        rules = f"{year.model_dump_json()}{self._model.model_dump_json()}{rating_override}"
        self._key = f"levy-medians:{sha256(rules.encode()).hexdigest()}:{latest_change_set()}"

    def held(self) -> dict[str, float] | None:
        medians: dict[str, float] | None = cache.get(self._key)
        return medians

    def claim(self) -> bool:
        """True for the first caller only, so that many visits queue one task."""
        return cache.add(f"{self._key}:claimed", True, _CLAIM_SECONDS)

    def work_out(self) -> dict[str, float]:
        insolvent = _employers().filter(insolvent_on__lte=self.year.measured_on)
        medians = medians_of(self._scores(), self.year, insolvent.values_list("sic_code", flat=True))
        cache.set(self._key, medians, _KEEP_SECONDS)
        return medians

    def _scores(self) -> Iterator[tuple[str, float | None]]:
        heads = dict(_employers().values_list("pk", "group_head"))
        for batch in in_batches(sorted(set(heads.values())), _GROUPS_AT_ONCE):
            population = load_groups(batch)
            wanted = [each for each in population if each in heads]
            means = mean_scores(
                population, wanted, self._model, self.year, rating_override=self.rating_override
            )
            yield from ((each.sic_code, each.value) for each in means.values())


def _employers() -> QuerySet[Entity]:
    return Entity.objects.filter(pk__in=Employer.objects.values("entity"))
