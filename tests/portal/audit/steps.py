from schemes.store import Edit, correct
from tests.records import HEALTHY, days_ago, workers


def corrected(*edits, reason="Misread from the filing", actor=None):
    with workers():
        return correct(edits, reason=reason, actor=actor).change_set


def figures(reference, **wanted):
    key = {"reference": reference, "period_end": days_ago(550)}
    return Edit("accounts", key | {name: HEALTHY[name] for name in wanted}, key | wanted)


def members(scheme, reference, before, after):
    key = {"scheme": scheme, "reference": reference}
    return Edit("employers", key | {"members": before}, key | {"members": after})
