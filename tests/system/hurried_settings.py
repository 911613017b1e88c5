"""The real settings, with every sweep run each two seconds so that a test need not wait a minute for one."""

from portal.settings import *  # noqa: F403
from portal.settings import CELERY_BEAT_SCHEDULE

for _entry in CELERY_BEAT_SCHEDULE.values():
    _entry["schedule"] = 2
