"""A stored scheme's levy, the years for which it can be worked out, and whose terms it is on."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from portal.levy_estimates.medians import Averages
from portal.levy_estimates.tasks import work_out_averages
from schemes.db.after_commit import wake
from schemes.models import Employer, Entity, Scheme
from schemes.month_ends import uk_today
from schemes.selectors.levy_facts import stored_schemes
from schemes.selectors.stored_facts import live_model, load_groups
from scoring import levy_year_ids, load_levy_year
from scoring.errors import RulesError
from scoring.levy import Assessor, Levy, Options
from scoring.levy import Scheme as Facts
from scoring.levy.employers import NO_AVERAGE
from scoring.rules.levy_years import LevyYear

#: With more employers than this in the portal, their averages are left to a worker.
MOST_AVERAGED_AT_ONCE = 500
WAITING = (
    "An employer has no score, and the average that it takes is being worked out. Try again in a few minutes."
)


@dataclass(frozen=True, slots=True)
class Assessment:
    assessor: Assessor
    facts: Facts
    levy: Levy
    #: A worker has yet to find an average. What rests on it is None, and `levy.needs` says so.
    is_waiting: bool = False


def assess(scheme: Scheme, year: LevyYear, options: Options | None = None) -> Assessment:
    """Raises RulesError for an option that the year does not have."""
    options = options or Options()
    [facts] = stored_schemes([scheme.pk], year.label)
    # A past year's figures can name a company that has since left the scheme.
    heads = Entity.objects.filter(pk__in=facts.references).values_list("group_head", flat=True)
    population = load_groups(set(heads))
    is_waiting = False

    def medians() -> dict[str, float]:
        nonlocal is_waiting
        found = _medians(year, options.rating_override)
        is_waiting = found is None
        return found or {}

    assessor = Assessor(population, live_model(), year, options=options, medians=medians)
    result = assessor.levy(facts)
    if is_waiting:
        result = replace(
            result, needs=tuple(WAITING if each == NO_AVERAGE else each for each in result.needs)
        )
    return Assessment(assessor, facts, result, is_waiting)


def usable_years() -> list[LevyYear]:
    """Oldest first. `check` tells the operator what is wrong with a file that is left out."""
    years = []
    for year_id in levy_year_ids():
        with suppress(RulesError):
            years.append(load_levy_year(year_id))
    return sorted(years, key=lambda each: each.starts)


def outlook_year(terms: LevyYear | None = None) -> LevyYear:
    """The year whose scores are being collected today. On borrowed terms it keeps their `id` and `name`."""
    today = uk_today()
    starts = today.year + (today.month > 3)
    if terms is None:
        terms = max(
            (each for each in usable_years() if can_lend_terms(each) and each.starts <= starts),
            key=lambda each: each.starts,
        )
    return terms if terms.starts == starts else terms.moved_to(starts)


def can_lend_terms(year: LevyYear) -> bool:
    """Whether it charges a levy, and does so on scores like ours."""
    return not year.is_zero and year.basis == "probability"


def terms_of(year: LevyYear) -> str:
    """Whose terms a levy is on, for wherever one is shown away from the levy page."""
    if year.is_zero:
        return f"The levy for {year.name} is zero, whatever the scores."
    today = uk_today()
    begun = [each for each in usable_years() if each.measured_on < today]
    zero = "The levy is zero today. " if begun[-1].is_zero else ""
    return f"{zero}This is an estimate on the terms of {year.name}, not an invoice."


def _medians(year: LevyYear, rating_override: bool) -> dict[str, float] | None:
    averages = Averages(year, rating_override)
    if (held := averages.held()) is not None:
        return held
    if Employer.objects.values("entity").distinct().count() <= MOST_AVERAGED_AT_ONCE:
        return averages.work_out()
    if averages.claim():
        task: Any = work_out_averages.s(year.model_dump_json(), rating_override)
        wake(task)
    return None
