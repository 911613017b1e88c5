from celery import shared_task

from portal.status import heartbeats
from portal.status.models import Role


@shared_task
def heartbeat() -> None:
    """Run every 30 seconds. That it runs at all shows that work gets from the scheduler to a worker."""
    heartbeats.record(Role.QUEUE)
    heartbeats.prune()
    heartbeats.sight_oldest_pending()
