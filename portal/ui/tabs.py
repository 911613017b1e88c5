"""The tabs of entity, scheme and staff pages. A tab opens its first page, which links to the rest."""

from collections.abc import Mapping
from typing import Literal, NamedTuple


class Page(NamedTuple):
    label: str
    route: str
    #: Other routes on which it counts as the current page.
    also: tuple[str, ...] = ()
    only_for: Literal["anyone", "trustees", "staff"] = "anyone"


def _alone(
    label: str, route: str, *also: str, only_for: Literal["anyone", "trustees", "staff"] = "anyone"
) -> dict[str, list[Page]]:
    return {label: [Page(label, route, also, only_for)]}


TABS: Mapping[str, Mapping[str, list[Page]]] = {
    "entity": {
        "Summary": [
            Page("Summary", "entity", ("past_score",)),
            Page("Why it changed", "why_changed"),
            Page("Other models", "compare_models"),
            Page("Outside scores", "outside_scores"),
        ],
        **_alone("Events", "events", "note_add", "note_withdraw"),
        "What if": [Page("Try a change", "what_if", ("scenario",)), Page("Headroom", "headroom")],
        "Records": [
            Page("Accounts and charges", "entity_records", ("accounts",)),
            Page("Data check", "data_check"),
            Page("Timeline", "timeline"),
        ],
        **_alone("Ask or correct", "entity_help"),
    },
    "scheme": {
        "Summary": [Page("Summary", "scheme"), Page("Scenarios", "scenarios")],
        **_alone("Funding", "funding"),
        "Monitoring": [
            Page("Triggers", "monitoring_plan", ("trigger_add", "trigger_edit", "plan_copy")),
            Page("Breaches and decisions", "breaches", ("breach", "action")),
            Page("Log", "monitoring_log"),
        ],
        **_alone("Levy", "levy"),
        **_alone("Board paper", "meeting_report"),
    },
    "staff": {
        "Data": [
            Page("Add data", "upload", ("change_set", "upload_progress", "upload_pdfs")),
            Page("Uploads", "reviews", ("review",)),
            Page("Accounts to complete", "drafts", ("type_accounts", "pdf")),
            Page("Companies House", "registry", ("registry_search",)),
            Page("All records", "admin:index"),
        ],
        **_alone("People", "people", "person"),
        **_alone("Audit trail", "audit", "audit_change_set"),
        "Models": [
            Page("Model monitoring", "model_monitoring"),
            Page("Impact analysis", "impact", ("impact_analysis",)),
            Page("Official scores", "official_agreement"),
        ],
        "System": [Page("Status", "status"), Page("Mail", "outbox")],
    },
}

#: Seldom needed, so they are links beside the heading and not tabs.
SETTINGS: Mapping[str, Mapping[str, list[Page]]] = {
    "entity": {**_alone("My alerts", "entity_alerts"), **_alone("People", "entity_people", only_for="staff")},
    "scheme": {
        **_alone("My alerts", "scheme_alerts"),
        "People": [
            Page("Who has access", "scheme_people"),
            Page("History", "scheme_history", only_for="trustees"),
        ],
    },
}
