"""A stored company as it stands today, and what the data check finds in it."""

from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.explanation.data_checks import check_data
from scoring.explanation.findings import Finding
from scoring.explanation.typical_companies import yardstick
from scoring.what_if.company_on_date import CompanyOnDate


def company_today(entity: Entity) -> CompanyOnDate:
    """Today, on the model in use. Six queries, whatever the size of its group."""
    population = load_groups([entity.group_head_id])
    return CompanyOnDate(population, entity.pk, live_model(), uk_today())


def findings_for(case: CompanyOnDate) -> list[Finding]:
    return check_data(case, yardstick)
