from celery import shared_task

from portal.levy.averages import Averages
from scoring.levy_years import LevyYear


@shared_task
def work_out_averages(year: str, rating_override: bool) -> None:
    """The year comes as JSON, since terms that were moved to another year have no file."""
    averages = Averages(LevyYear.model_validate_json(year), rating_override)
    if averages.held() is None:
        averages.work_out()
