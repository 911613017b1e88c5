"""Tasks keep the names under which earlier releases may have queued them."""

from celery import shared_task

from portal.levy_estimates.medians import Averages
from scoring.rules.levy_years import LevyYear


@shared_task(name="portal.levy.tasks.work_out_averages")
def work_out_averages(year: str, rating_override: bool) -> None:
    """The year comes as JSON, since terms that were moved to another year have no file."""
    averages = Averages(LevyYear.model_validate_json(year), rating_override)
    if averages.held() is None:
        averages.work_out()
