from django import forms

from portal.access.models import User
from portal.corrections.confirmation import add_problems
from schemes.intake.batch import IntakeError
from schemes.models import Entity
from schemes.store import Edit, correct
from schemes.store.typed import typed_values


class WhoseForm(forms.Form):
    """Whose accounts a PDF holds, where that could not be read."""

    reference = forms.CharField(
        label="Company number or reference", help_text="If it has no number, make up a short reference."
    )
    name = forms.CharField(
        label="Company name", required=False, help_text="Needed only if the company is new to the portal."
    )

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self._values = typed_values("entities", self.cleaned_data)
        except IntakeError as error:
            add_problems(self, error)
            return
        self._held = Entity.objects.filter(pk=self._values["reference"]).first()
        if not (self._held or self._values.get("name")):
            self.add_error("name", "There is no company with this reference. To add it, enter its name.")

    def company(self, actor: User) -> Entity:
        if not self._held:
            correct([Edit("entities", None, self._values)], reason="Added the company", actor=actor)
        return Entity.objects.get(pk=self._values["reference"])
