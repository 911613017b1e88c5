from django import forms

from portal.cases.forms import Topic
from portal.cases.models import Appeal, Kind
from portal.levy_estimates.estimates import usable_years
from portal.ui.forms import DatePicker
from schemes.month_ends import uk_today
from schemes.store import Edit


class AppealForm(Topic):
    kind, heading, prompt = Kind.APPEAL, "Appeal against a levy invoice", "Your grounds"
    advice = (
        f"An appeal is against a levy year's average score, band or rate, within {Appeal.DAYS_ALLOWED} days "
        "of the invoice date. One month's score cannot be appealed: say which figure is wrong instead. "
        "This keeps your record and evidence. It does not reach the PPF, so lodge the appeal there too."
    )

    def build(self) -> None:
        charged = [each for each in usable_years() if not each.is_zero and each.measured_on < uk_today()]
        self.years = {each.id: each.name for each in reversed(charged)}
        self.fields["levy_year"] = forms.ChoiceField(
            choices={"": ""} | self.years,
            help_text="A year with no levy has no invoice, so is not listed.",
            error_messages=dict.fromkeys(("required", "invalid_choice"), "Choose the year on the invoice."),
        )
        self.fields["against"] = forms.ChoiceField(
            label="What is wrong?",
            choices=Appeal.Against.choices,
            widget=forms.RadioSelect,
            error_messages={"required": "Choose one."},
        )
        self.fields["invoiced_on"] = forms.DateField(
            label="Invoice date", widget=DatePicker(), error_messages={"required": "Enter a date."}
        )
        self.initial.update({name: self.query.get(name) for name in ("levy_year", "invoiced_on")})
        self.fields["lodged_on"] = forms.DateField(
            label="Date of the appeal",
            required=False,
            widget=DatePicker(),
            help_text="Leave it blank for today.",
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
        against, year = self.appeal.get_against_display(), self.years[typed["levy_year"]]
        self.title = f"{against} of {self.entity} for {year}"
        return []
