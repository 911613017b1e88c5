"""The what-if workbook, as one viewer may have it."""

from django.http import HttpResponse

from portal.access.models import User
from portal.access.visibility import schemes_for
from portal.ui.downloads import attachment
from portal.ui.events import events_for, in_a_line, is_red
from portal.what_if.trials import Trial
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import live_model, load_groups
from schemes.spreadsheets import XLSX
from scoring.workbook import what_if_workbook


def what_if_download(viewer: User, entity: Entity, trial: Trial | None = None) -> HttpResponse:
    """It starts from the trial's changes, or without one from the filed figures."""
    today = uk_today()
    live = events_for([entity.pk], schemes_for(viewer), today, live_only=True)[entity.pk]
    content = what_if_workbook(
        load_groups([entity.group_head_id]),
        entity.pk,
        live_model(),
        today,
        changes={subject.entity.reference: edits for subject, edits in trial.edited} if trial else None,
        harms=trial.harms if trial else (),
        red_events=[in_a_line(each, entity.pk) for each in live if is_red(each)],
    )
    return attachment(content, f"what-if-{entity.pk}-{today}.xlsx", XLSX)
