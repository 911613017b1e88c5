from typing import Any

from django import forms

from portal.alerts.models import Subscription
from portal.ui.forms import PercentField

ABOUT_THE_SCORE = ("score_change", "band_change", "move_percent", "threshold_percent")
OTHER_NEWS = (
    "new_accounts",
    "new_charge",
    "scorecard_or_parent",
    "overdue_accounts",
    "insolvency",
    "events",
    "outside_score",
    "trigger_breach",
)


class SubscriptionForm(forms.ModelForm[Subscription]):
    class Meta:
        model = Subscription
        fields = (*ABOUT_THE_SCORE, *OTHER_NEWS, "frequency")
        field_classes = {"move_percent": PercentField, "threshold_percent": PercentField}
        widgets = {"frequency": forms.RadioSelect}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.entity_id:
            del self.fields["trigger_breach"]  # Triggers belong to a scheme.

    def groups(self) -> dict[str, list[forms.BoundField]]:
        return {
            heading: [self[name] for name in names if name in self.fields]
            for heading, names in (("Tell me when", ABOUT_THE_SCORE), ("And when", OTHER_NEWS))
        }
