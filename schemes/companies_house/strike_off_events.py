"""Strike-off, dissolution and restoration, from the profile and the filings together."""

from collections.abc import Iterator
from datetime import date, timedelta

from schemes.companies_house.fields import Json, text, when
from schemes.companies_house.filing_signs import Sign
from schemes.events.reports import Report

DISSOLVED = "It has since been dissolved."
#: What to say for each status of a company that is no longer on the register.
GONE = {
    "dissolved": "It was dissolved.",
    "converted-closed": "The register shows it as closed, or converted into another kind of body.",
    "closed": "The register shows it as closed.",
    "removed": "It was removed from the register.",
}
_PROPOSED = "strike_off_proposed"
_PROPOSALS = {
    "strike_off_compulsory": "The registrar gave notice that it will be struck off the register.",
    "strike_off_voluntary": "Its directors applied to have it struck off the register.",
}
#: How far the profile may trail the filings.
_LAG = timedelta(days=14)
#: A strike-off takes about two months, so one that has left no mark on the profile by now has lapsed.
_LAPSES_AFTER = timedelta(days=90)


def dissolution(profile: Json, signs: list[Sign], today: date) -> Report | None:
    """The one that stands, if any."""
    last = next((each for each in reversed(signs) if each.name in ("dissolved", "restored")), None)
    filed_on = last.on if last and last.name == "dissolved" else None
    if words := GONE.get(text(profile, "company_status")):
        return Report("dissolved", min(when(profile, "date_of_cessation") or filed_on or today, today), words)
    return Report("dissolved", filed_on, GONE["dissolved"]) if filed_on and today - filed_on <= _LAG else None


def restorations(signs: list[Sign]) -> Iterator[Report]:
    return (
        Report("restored", each.on, "It was restored to the register, having been dissolved.")
        for each in signs
        if each.name == "restored"
    )


def strike_offs(profile: Json, signs: list[Sign], dissolved: Report | None, today: date) -> Iterator[Report]:
    is_proposed = text(profile, "company_status_detail") == "active-proposal-to-strike-off" and not dissolved
    proposal: Report | None = None
    last: Sign | None = None
    for sign in signs:
        if sign.name in _PROPOSALS:
            if proposal and last and sign.on - last.on > _LAPSES_AFTER:
                yield _lapsed(proposal, last)
                proposal = None
            proposal = proposal or Report(_PROPOSED, sign.on, _PROPOSALS[sign.name])
        elif sign.name == "strike_off_suspended":
            words = "The strike-off was suspended, usually because someone has objected. It can start again."
            yield Report("strike_off_stopped/suspended", sign.on, words)
        elif sign.name in ("strike_off_stopped", "dissolved"):
            words = DISSOLVED if sign.name == "dissolved" else "The strike-off was called off."
            if proposal:
                yield proposal.ended(sign.on, words)
            is_repeat = last and last.name == sign.name and sign.on - last.on <= _LAG
            if sign.name != "dissolved" and not is_repeat:
                yield Report("strike_off_stopped", sign.on, words)
            proposal = None
        else:
            continue
        last = sign
    if proposal and last:
        is_fresh = last.name in _PROPOSALS and today - last.on <= _LAPSES_AFTER
        if dissolved:
            yield proposal.ended(dissolved.on, DISSOLVED)
        else:
            yield proposal if is_proposed or is_fresh else _lapsed(proposal, last)
    elif is_proposed and not (last and today - last.on <= _LAG):
        yield Report(_PROPOSED, today, "The register shows a proposal to strike it off.")


def _lapsed(proposal: Report, last: Sign) -> Report:
    return proposal.ended(last.on, "The register no longer shows this proposal.", is_inferred=True)
