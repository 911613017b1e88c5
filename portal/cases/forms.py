"""What every form that raises or adds to a case shares."""

from collections.abc import Mapping
from typing import Any, ClassVar

from django import forms

from portal.access.models import User
from portal.cases.models import Appeal, Kind
from portal.corrections.confirmation import add_problems
from portal.corrections.forms import column_field
from portal.ui.forms import FilesField
from schemes.intake.batch import IntakeError
from schemes.intake.limits import MB
from schemes.models import Entity, Scheme
from schemes.selectors.record_types import RECORD_TYPES
from schemes.store import Edit
from schemes.store.typed import typed_values

MOST_ATTACHMENTS, LARGEST_ATTACHMENT = 10, 50 * MB
OWN = "/company"  # No scheme's id has a slash.


class NoteForm(forms.Form):
    text = forms.CharField(
        label="Your message",
        max_length=10_000,
        widget=forms.Textarea({"rows": 4}),
        error_messages={"required": "Write a message."},
    )
    evidence = FilesField(
        label="Evidence",
        required=False,
        help_text=f"Up to {MOST_ATTACHMENTS} files of {LARGEST_ATTACHMENT // MB} MB each.",
    )

    def clean_evidence(self) -> list[Any]:
        files = [each for each in self.cleaned_data["evidence"] if each]
        if len(files) > MOST_ATTACHMENTS:
            raise forms.ValidationError(f"Attach at most {MOST_ATTACHMENTS} files at a time.")
        if large := [each.name for each in files if each.size > LARGEST_ATTACHMENT]:
            raise forms.ValidationError(f"{large[0]} is larger than {LARGEST_ATTACHMENT // MB} MB.")
        return files


class DecisionForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label="Your answer",
        required=False,
        max_length=10_000,
        widget=forms.Textarea({"rows": 3}),
        help_text="Whoever raised the case will see it.",
    )

    def clean_reason(self) -> str:
        reason: str = self.cleaned_data["reason"]
        if not reason and self.data.get("action") != "accept":
            raise forms.ValidationError("Give your answer, or your reason for rejecting it.")
        return reason


def audience_field(user: User, schemes: list[Scheme], entity: Entity | None) -> forms.ChoiceField:
    """Whose case it is, and so who will see it. Hidden where there is no choice."""
    choices = {each.pk: str(each) for each in schemes}
    if entity and (user.is_staff or user.memberships.filter(entity=entity).exists()):
        choices[OWN] = f"{entity} itself"
    field = forms.ChoiceField(
        label="On behalf of", choices=choices, help_text="Its users and staff will see the case."
    )
    if len(choices) == 1:
        field.initial, field.disabled, field.widget = next(iter(choices)), True, forms.HiddenInput()
    return field


class Topic(NoteForm):
    """One thing that a user can raise. `build` adds its fields, and `propose` says what it would change."""

    kind: ClassVar[Kind] = Kind.CORRECTION
    heading: ClassVar[str]
    advice = ""
    prompt: ClassVar[str] = "How do you know?"
    evidence_label: ClassVar[str] = "Evidence, if you have any"
    needs_evidence: ClassVar[bool] = False

    def __init__(
        self, *args: Any, entity: Any, viewer: User, query: Mapping[str, str], audience: forms.Field
    ) -> None:
        super().__init__(*args)
        self.entity, self.viewer, self.query, self.title = entity, viewer, query, self.heading
        self.edits: list[Edit] = []
        self.appeal: Appeal | None = None
        self.fields["text"].label = self.prompt
        self.fields["evidence"].label = self.evidence_label
        self.fields["evidence"].required = self.needs_evidence
        self.fields["evidence"].error_messages["required"] = "Attach the document."
        self.build()
        self.fields["audience"] = audience
        last = ["text", "evidence", "audience"]
        self.order_fields([name for name in self.fields if name not in last] + last)

    def build(self) -> None:
        """May raise Http404."""

    def propose(self) -> list[Edit]:
        return []

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self.edits = self.propose()
        except IntakeError as error:
            add_problems(self, error)
        if any(each.before == each.after for each in self.edits):
            raise forms.ValidationError("That is what the portal already holds.")

    def add_columns(self, table: str, *names: str) -> None:
        kind = RECORD_TYPES[table]
        self.fields.update({name: column_field(kind, kind.table.by_name[name]) for name in names})

    def row(self, table: str, **known: Any) -> dict[str, Any]:
        """The typed columns of a table, read and checked as in an upload."""
        columns = RECORD_TYPES[table].table.by_name
        typed = {name: value for name, value in self.cleaned_data.items() if name in columns}
        return dict(typed_values(table, {"reference": self.entity.pk, **known, **typed}))

    def entity_edit(self, **after: Any) -> Edit:
        held, key = RECORD_TYPES["entities"].values(self.entity), {"reference": self.entity.pk}
        return Edit("entities", key | {name: held[name] for name in after}, key | after)
