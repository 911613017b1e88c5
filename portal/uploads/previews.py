"""What storing an upload would do. It is worked out once, and kept until the records change."""

from dataclasses import astuple, dataclass, field, fields, replace
from typing import Any, NamedTuple, Self

from django.db import transaction
from django.db.models import QuerySet

from portal.access.visibility import entities_for, schemes_for
from portal.corrections.previews import levy_years
from portal.ui.record_changes import Description, Difference, describe
from schemes import progress
from schemes.db.bulk import in_batches
from schemes.intake.batch import Batch, Place, Problem
from schemes.models import Change, Entity, Scheme, Upload
from schemes.models.uploads import UploadPreview
from schemes.month_ends import uk_today
from schemes.selectors import latest_change_set
from schemes.store import store
from schemes.store.levy_previews import LevyEffect
from schemes.store.previews import Past, Result, ScoreEffect, effects_of
from scoring.wording import day

#: Nobody reads a longer list, and the counts cover the rest.
MOST_LISTED = 2000
MOST_SUBJECTS = 50


class Subject(NamedTuple):
    """An entity or scheme that would be changed, linked to, or named as a parent or owner."""

    kind: str
    id: str
    name: str
    is_new: bool
    #: It exists, and the uploader may not see it. A link to it could show it to them.
    is_hidden: bool


class Doubtful(NamedTuple):
    """A filing that would wait for a person."""

    title: str
    file: str
    doubts: list[str]


@dataclass(frozen=True, slots=True)
class Preview:
    #: Why it cannot be stored. If there are any, the rest is empty.
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    summary: list[str] = field(default_factory=list)
    has_news: bool = False
    #: Changes to stored records come before additions.
    changes: list[Description] = field(default_factory=list)
    #: Only those that move, the greatest first.
    scores: list[ScoreEffect] = field(default_factory=list)
    levies: list[LevyEffect] = field(default_factory=list)
    #: What was too much to work out.
    left_out: list[str] = field(default_factory=list)
    doubtful: list[Doubtful] = field(default_factory=list)
    #: The hidden ones first, and all of those.
    subjects: list[Subject] = field(default_factory=list)
    #: The full lengths of the lists, and how the scores divide.
    counts: dict[str, int] = field(default_factory=dict)
    #: The same for two previews that would change the same records, scores and levies in the same way.
    fingerprint: str = ""
    #: The records have changed since, or the day has.
    is_stale: bool = False
    #: Someone asked to store it, but it would no longer do what they had been shown.
    has_changed: bool = False

    @property
    def hidden(self) -> list[Subject]:
        return [each for each in self.subjects if each.is_hidden]

    def as_json(self) -> dict[str, Any]:
        problems = {
            name: [(astuple(each.place), each.message) for each in getattr(self, name)]
            for name in ("problems", "warnings")
        }
        return {each.name: getattr(self, each.name) for each in fields(self)} | problems

    @classmethod
    def from_json(cls, body: dict[str, Any]) -> Self:
        typed: dict[str, Any] = {
            name: [Problem(Place(*place), message) for place, message in body[name]]
            for name in ("problems", "warnings")
        }
        typed["changes"] = [
            Description(title, is_new, is_removed, [Difference(*each) for each in differences], note)
            for title, is_new, is_removed, differences, note in body["changes"]
        ]
        typed["scores"] = [
            ScoreEffect(
                reference, name, before and Result(*before), Result(*after), is_own, past and Past(*past)
            )
            for reference, name, before, after, is_own, past, _ in body["scores"]
        ]
        typed["levies"] = [LevyEffect(*each) for each in body["levies"]]
        typed["doubtful"] = [Doubtful(*each) for each in body["doubtful"]]
        typed["subjects"] = [Subject(*each) for each in body["subjects"]]
        return cls(**body | typed)


def kept_preview(upload: Upload) -> Preview | None:
    kept = UploadPreview.objects.filter(upload=upload).first()
    if kept is None or "levies" not in kept.body:  # The first release worked out less.
        return None
    is_stale = (kept.latest_change_set, kept.made_on) != (latest_change_set(), uk_today())
    return Preview.from_json(kept.body | {"is_stale": is_stale})


@transaction.atomic
def keep_preview(upload: Upload, found: Preview, as_of: int) -> None:
    """`as_of` is the latest change set from before it was worked out."""
    if Upload.objects.select_for_update().filter(pk=upload.pk, decided_at=None).first():
        UploadPreview(upload=upload, body=found.as_json(), latest_change_set=as_of, made_on=uk_today()).save()


def preview(upload: Upload, batch: Batch) -> Preview:
    """Raises IntakeError if it could not be stored as the records now stand."""
    progress.begin("Comparing with the stored records", sum(map(len, batch.rows.values())))
    # A file saved to disk is not rolled back, so only those that tell drafts apart are passed on.
    needed = {row.place.file: batch.files[row.place.file] for row in batch.drafts}
    trial = replace(batch, files=needed, warnings=list(batch.warnings))
    effects = effects_of(lambda: store(trial, reason="Preview"), levy_years())
    changes, moved = sorted(effects.changes, key=lambda each: each.before is None), effects.moved
    subjects = [] if upload.is_preview else _touched(upload, changes, batch)
    doubts = {Problem(row.place, doubt) for row in batch.drafts for doubt in row.values["doubts"]}
    held = [(each.before, each) for each in moved if each.before]
    return Preview(
        warnings=[each for each in trial.warnings if each not in doubts][:MOST_LISTED],
        summary=effects.result.summary(),
        has_news=effects.result.change_set is not None,
        changes=[describe(each) for each in changes[:MOST_LISTED]],
        scores=moved[:MOST_LISTED],
        levies=effects.levies[:MOST_LISTED],
        left_out=effects.left_out,
        doubtful=[
            Doubtful(
                f"{row.values['reference']}, accounts to {day(row.values['period_end'])}",
                row.place.file,
                list(row.values["doubts"]),
            )
            for row in batch.drafts[:MOST_LISTED]
        ],
        subjects=subjects[: max(MOST_SUBJECTS, sum(each.is_hidden for each in subjects))],
        counts={
            "changes": len(changes),
            "scores": len(moved),
            "doubtful": len(batch.drafts),
            "pdfs": len(batch.unread),
            "subjects": len(subjects),
            "levies": len(effects.levies),
            "new": len(moved) - len(held),
            "moved": sum(before.probability != each.after.probability for before, each in held),
            "rebanded": sum(before.band != each.after.band for before, each in held),
            "cautioned": sum(bool(each.cautions_gained) for _, each in held),
            "restated": sum(bool(each.past and each.past.restated) for _, each in held),
        },
        fingerprint=effects.fingerprint,
    )


def _touched(upload: Upload, changes: list[Change], batch: Batch) -> list[Subject]:
    """Call it after the rollback, or the upload's own links would widen what its sender is taken to see."""
    references = {each.entity_id for each in changes} | {_new_owner(each) for each in changes}
    references |= {row.values["reference"] for row in batch.drafts}
    references |= {row.values.get("reference") for row in batch.unread}
    subjects = [
        *_subjects("company", references, Entity.objects.all(), entities_for(upload.uploader)),
        *_subjects(
            "scheme", {each.scheme_id for each in changes}, Scheme.objects.all(), schemes_for(upload.uploader)
        ),
    ]
    return sorted(subjects, key=lambda each: not each.is_hidden)


def _new_owner(change: Change) -> str | None:
    old, new = (each.get("parent") or each.get("owner") for each in (change.before or {}, change.after or {}))
    return None if new == old else new


def _subjects(
    kind: str, ids: set[str | None], stored: QuerySet[Any], visible: QuerySet[Any]
) -> list[Subject]:
    found = []
    for batch in in_batches(sorted(filter(None, ids))):
        names = dict(stored.filter(pk__in=batch).values_list("pk", "name"))
        hidden = set(names) - set(visible.filter(pk__in=batch).values_list("pk", flat=True))
        found += [Subject(kind, pk, names.get(pk) or pk, pk not in names, pk in hidden) for pk in batch]
    return found
