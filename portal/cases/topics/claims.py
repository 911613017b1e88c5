"""Questions, documents, and the claims and certificates that the rules recognise."""

from django import forms

from portal.cases.forms import Topic
from portal.cases.models import Kind
from schemes.selectors.record_types import RECORD_TYPES
from schemes.store import Edit

#: 2014 consultation 3.6.3.
NOT_FOR_PROFIT_CATEGORIES = {
    1: "A company limited by guarantee that need not have “limited” in its name",
    2: "A charity, whether registered or not required to register",
    3: "An industrial and provident society on the FCA's register",
    4: "A body with a Royal Charter",
    5: "A government department or other public body",
    6: "A public corporation that is not a financial one",
    7: "A not-for-profit housing association",
    8: "A trade union or employers' association on the Certification Officer's lists",
    9: "A Reserve Forces and Cadets Association",
    10: "Another body whose constitution forbids it to trade for profit or pay out its reserves",
}


class Question(Topic):
    kind, heading, prompt = Kind.QUESTION, "Ask a question", "Your question"

    def build(self) -> None:
        self.fields["subject"] = forms.CharField(label="What is it about?", max_length=200)

    def propose(self) -> list[Edit]:
        self.title = self.cleaned_data["subject"]
        return []


class AccountsDocument(Topic):
    kind, heading, needs_evidence = Kind.ACCOUNTS, "Send in a set of accounts", True
    evidence_label = "The accounts"
    prompt = "Which period do they cover, and are they new or revised?"
    advice = (
        "Staff will enter the figures. For one period the fuller set counts: consolidated accounts, and then "
        "full ones over small. Between like sets, one from Companies House takes precedence."
    )


class NotForProfit(Topic):
    kind, heading, prompt = (
        Kind.NOT_FOR_PROFIT,
        "Claim not-for-profit status",
        "Its registration number, or other details",
    )
    advice = (
        "A not-for-profit body is scored on a scorecard of its own, which can give a better or a worse score."
    )

    def build(self) -> None:
        self.fields["category"] = forms.TypedChoiceField(
            label="Which is it?",
            choices=NOT_FOR_PROFIT_CATEGORIES,
            coerce=int,
            widget=forms.RadioSelect,
            error_messages={"required": "Choose one."},
        )
        self.fields["has_paid_out"] = forms.ChoiceField(
            label="Has it paid a dividend or other distribution since 5 April 2005?",
            choices={"no": "No", "yes": "Yes"},
            error_messages={"required": "Choose one."},
            widget=forms.RadioSelect,
        )

    def propose(self) -> list[Edit]:
        typed = self.cleaned_data
        if typed["has_paid_out"] == "yes":  # 3.6.7
            raise forms.ValidationError(
                {"has_paid_out": "A body that has paid one does not count as not for profit."}
            )
        if typed["category"] == 10 and not typed["evidence"]:  # 3.6.6
            raise forms.ValidationError({"evidence": "For this category, attach its constitution."})
        category = f"Category {typed['category']}: {NOT_FOR_PROFIT_CATEGORIES[typed['category']]}."
        typed["text"] = (
            f"{category} It has paid no dividend or distribution since 5 April 2005.\n\n{typed['text']}"
        )
        return [self.entity_edit(not_for_profit=True)]


class Certificate(Topic):
    kind, prompt, needs_evidence = Kind.CERTIFICATE, "Who signed it, and when?", True
    evidence_label = "The signed certificate"


class _CertifiedRecord(Certificate):
    table: str

    def build(self) -> None:
        self.add_columns(
            self.table, *(name for name in RECORD_TYPES[self.table].table.by_name if name != "reference")
        )

    def propose(self) -> list[Edit]:
        kind, values = RECORD_TYPES[self.table], self.row(self.table)
        if not self.entity.accounts.live().filter(period_end=values["period_end"]).exists():
            raise forms.ValidationError({"period_end": "No accounts that end on this day are held."})
        held = kind.find(values)
        return [Edit(self.table, held and kind.values(held), values)]


class HeadCount(_CertifiedRecord):
    heading, table = "Certify a number of employees", "head_counts"
    advice = (
        "An auditor can supply a number that the accounts omit, or a full-time equivalent can replace it."
    )


class StandardChange(_CertifiedRecord):
    heading, table = "Certify a change of accounting standard", "standard_changes"
    advice = "This keeps a restatement from counting as growth or decline. Send one for each figure affected."


class GroupRatingTest(Certificate):
    """Appendix 5.3."""

    heading = "Certify that the group credit rating test is met"
    advice = "The PPF's levy rules set this test. A company that meets it is scored as having no charges."

    def propose(self) -> list[Edit]:
        return [self.entity_edit(group_rating_test=True)]


class FirstFullAccounts(Certificate):
    """Appendix 1.3."""

    heading = "Certify a first full accounts year"
    advice = "A company that has had one stays on a scorecard for full accounts, even if it files small ones."

    def propose(self) -> list[Edit]:
        return [self.entity_edit(first_full_accounts_year=True)]
