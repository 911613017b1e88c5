"""Triggers to start from. They are our own suggestion, and none depends on a company's size."""

from portal.monitoring.models import Basis, Trigger
from schemes.models import Scheme

_ADVICE = "Meet the company within a month, and take covenant advice on"
_SUGGESTED = (
    # The bands that the portal calls raised and high risk.
    (
        "band",
        Basis.LEVEL,
        (7, "Ask the finance director what lies behind the score, and discuss it at the next meeting."),
        (9, f"{_ADVICE} contributions and security."),
    ),
    (
        "cash",
        Basis.FALL,
        (30, "Ask for a cash flow forecast and details of its borrowing facilities."),
        (60, f"{_ADVICE} whether it can afford its contributions."),
    ),
    (
        "profit",
        Basis.FALL,
        (30, "Ask for the latest management accounts and the budget."),
        (100, f"{_ADVICE} its plan to return to profit."),
    ),
    (
        "net_worth",
        Basis.FALL,
        (10, "Ask whether losses, dividends or transfers within the group caused the fall."),
        (25, f"{_ADVICE} making good the loss of value."),
    ),
    (
        "gearing",
        Basis.LEVEL,
        (20, "Ask what it has borrowed, and who ranks ahead of the scheme."),
        (10, f"{_ADVICE} seeking security or a guarantee."),
    ),
    (
        "creditor_days",
        Basis.LEVEL,
        (45, "Ask whether it is paying its suppliers late, and why."),
        (75, f"{_ADVICE} its short-term finances."),
    ),
    (
        "events",
        Basis.LEVEL,
        (1, "Ask the company what happened and why, and discuss it at the next meeting."),
        (2, "Call the company today, and take legal and covenant advice at once."),
    ),
)


def suggested(scheme: Scheme) -> list[Trigger]:
    """Unsaved."""
    return [
        Trigger(
            scheme=scheme,
            indicator=indicator,
            basis=basis,
            amber=amber,
            amber_action=amber_action,
            red=red,
            red_action=red_action,
        )
        for indicator, basis, (amber, amber_action), (red, red_action) in _SUGGESTED
    ]
