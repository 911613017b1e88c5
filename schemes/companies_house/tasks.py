from celery import shared_task

from schemes.companies_house import rounds
from schemes.companies_house.client import is_configured
from schemes.db.after_commit import wake


@shared_task
def check_companies() -> None:
    """Run every minute. It takes one short turn at a time, so that other tasks get theirs."""
    if is_configured():
        rounds.enrol()
        if rounds.take_turn():
            wake(check_companies)
