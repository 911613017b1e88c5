"""A stored entity, as the scoring library's questions take it."""

from schemes.live_model import live_model
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.stored_facts import load_groups
from scoring.cases import Case
from scoring.data_checks import check_data
from scoring.findings import Finding
from scoring.yardsticks import yardstick


def case_for(entity: Entity) -> Case:
    """Today, on the model in use. Six queries, whatever the size of its group."""
    population = load_groups([entity.group_head_id])
    return Case(population, entity.pk, live_model(), uk_today())


def findings_for(case: Case) -> list[Finding]:
    return check_data(case, yardstick)
