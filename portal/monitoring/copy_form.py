"""Choosing the schemes to copy a plan to, each with what it would lose."""

from django import forms
from django.db.models import Count, Q, QuerySet
from django.http import QueryDict
from django.template.defaultfilters import pluralize
from django.utils.html import format_html

from portal.monitoring.plans import unagreed
from schemes.models import Scheme

#: Staff may change thousands, and find the rest by name.
MOST_OFFERED = 50


class CopyForm(forms.Form):
    def __init__(self, data: QueryDict | None, schemes: QuerySet[Scheme], search: str) -> None:
        super().__init__(data)
        matching = schemes.filter(Q(name__icontains=search) | Q(pk__icontains=search))
        counted = matching.annotate(held=Count("triggers"), own=Count("triggers__entity"))
        self.offered = list(counted.order_by("name", "pk")[:MOST_OFFERED])
        self.has_more = matching.count() > MOST_OFFERED
        waiting = unagreed(self.offered)
        field = forms.ModelMultipleChoiceField(
            schemes,
            label="Copy it to",
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": "Tick at least one scheme."},
        )
        field.widget.choices = [
            (
                each.pk,
                format_html(
                    "<span>{}<small>{}</small></span>",
                    each,
                    _loss(each.held, each.own, each.pk not in waiting),
                ),
            )
            for each in self.offered
        ]
        self.fields["schemes"] = field


def _loss(held: int, own: int, is_agreed: bool) -> str:
    if not held:
        return "It has no plan to replace."
    plan = "the plan that its board agreed" if is_agreed else "a plan that its board has not yet agreed"
    particular = f", including {own} for a particular company" if own else ""
    return f"Replaces {plan}: {held} trigger{pluralize(held)}{particular}."
