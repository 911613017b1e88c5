"""A form that shows what its change would move, and makes the change only once that is confirmed."""

from collections.abc import Callable

from django import forms

from portal.access.models import User
from portal.corrections.previews import foresee
from portal.ui.record_changes import Description, describe, naming, owners_in
from schemes.intake.batch import IntakeError
from schemes.models import Entity
from schemes.store import Outcome
from schemes.store.previews import Effects


def add_problems(form: forms.Form, error: IntakeError) -> None:
    """Each goes beside its column's field, if the form has one."""
    for problem in error.problems:
        column = problem.place.column
        form.add_error(column if column in form.fields else None, problem.message)


class ConfirmingForm(forms.Form):
    """For staff. Its button of confirmation sends back the fingerprint of the effects that were shown."""

    template_name = "corrections/parts/confirming_form.html"
    confirm_label = "Confirm and save"
    #: Otherwise a change that moves no score or levy, and changes no owner, is made at once.
    always_asks = False
    #: What awaits confirmation.
    effects: Effects[Outcome] | None = None
    descriptions: list[Description] = []

    def once_confirmed(self, change: Callable[[], Outcome], viewer: User) -> Outcome | None:
        """None, with the effects or the errors on the form, where nothing has been stored."""
        try:
            effects = foresee(change, viewer)
            if not self.needs_confirming(effects) or self.data.get("confirmed") == effects.fingerprint:
                return change()
        except IntakeError as error:
            add_problems(self, error)
            return None
        names = {each.entity_id: each.after.get("name") for each in effects.changes if each.after}
        held = Entity.objects.in_bulk(owners_in(effects.changes))
        name = naming(held, lambda reference: names.get(reference) or reference)
        self.effects, self.descriptions = effects, [describe(each, name) for each in effects.changes]
        return None

    def needs_confirming(self, effects: Effects[Outcome]) -> bool:
        moves = any(each.before or each.after.probability is not None for each in effects.scores)
        relinks = any(describe(each).note for each in effects.changes)
        return bool(effects.changes and (self.always_asks or moves or relinks or effects.levies))
