from django import forms

import scoring
from portal.cases.forms import Topic
from portal.cases.models import Appeal, Kind
from schemes.month_ends import uk_today
from schemes.store import Edit


class AppealForm(Topic):
    kind, heading, prompt = Kind.APPEAL, "Appeal against a levy invoice", "Your grounds"
    advice = (
        f"An appeal is against a levy year's mean score, band or rate, within {Appeal.DAYS_ALLOWED} days "
        "of the invoice date. One month's score cannot be appealed: say which figure is wrong instead. "
        "This keeps your record and evidence. It does not reach the PPF, so lodge the appeal there too."
    )

    def build(self) -> None:
        years = {"": ""} | {each: each for each in scoring.levy_year_ids()}
        day = forms.DateInput({"type": "date"}, "%Y-%m-%d")
        self.fields["levy_year"] = forms.ChoiceField(choices=years)
        self.fields["against"] = forms.ChoiceField(choices=Appeal.Against.choices, widget=forms.RadioSelect)
        self.fields["invoiced_on"] = forms.DateField(label="Invoice date", widget=day)
        self.fields["lodged_on"] = forms.DateField(
            label="Date of the appeal", required=False, widget=day, help_text="Leave it blank for today."
        )

    def propose(self) -> list[Edit]:
        typed, today = self.cleaned_data, uk_today()
        lodged_on = typed["lodged_on"] or today
        if typed["invoiced_on"] > today:
            raise forms.ValidationError({"invoiced_on": "This is in the future."})
        if not typed["invoiced_on"] <= lodged_on <= today:
            raise forms.ValidationError({"lodged_on": "This must be between the invoice date and today."})
        self.appeal = Appeal(
            lodged_on=lodged_on, **{name: typed[name] for name in ("levy_year", "against", "invoiced_on")}
        )
        self.title = f"{self.appeal}: {self.entity}"
        return []
