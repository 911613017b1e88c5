"""What an alert about a company's score says. A breach's alert is worded in `portal.monitoring.breaches`."""

from portal.alerts.fixes import CORRECTION
from portal.alerts.news import News
from schemes.events.from_records import MAY_BE_LATE
from scoring.explanation.plain_words import score_move
from scoring.wording import day


def headline(news: News) -> str:
    if news.became_insolvent:
        return "recorded as insolvent"
    others = {
        "new accounts": news.has_new_accounts and not news.is_revised,
        "a new charge": news.new_charges,
        "a new scorecard": news.scorecard_changed,
        "accounts overdue": news.became_overdue,
        "past scores restated": news.rescored.restated,
        "a caution on its score": news.new_doubts and not news.became_overdue,
    }
    rest = (
        [_movement(news)] if news.score_moved else [words for words, happened in others.items() if happened]
    )
    return ", ".join(filter(None, [_cause(news), *rest]))


def _cause(news: News) -> str:
    if news.owner_became_insolvent:
        return "its owner is insolvent"
    if news.sales:
        return "a possible change of owner" if news.may_be_late_notice else "a change of owner"
    if news.is_only_method:
        return "a change of method"
    if news.explanation and news.is_revised:
        return "revised accounts"
    is_first = news.before.probability is None  # Nothing had been shown to correct.
    return "our record corrected" if news.is_our_doing and not is_first else ""


def _movement(news: News) -> str:
    before, after = news.before, news.after
    caution = ", with a caution" if after.cautions else ""
    if before.probability is None or after.probability is None:
        return f"now has a score, in band {after.band}{caution}" if after.band else "no longer has a score"
    is_weaker = after.probability > before.probability
    if news.is_our_doing or news.is_only_method:
        verb, adjective = "restated", "restated"
    elif is_weaker:
        verb, adjective = "weakened", "weaker"
    else:
        verb, adjective = ("moved", "moved") if caution else ("strengthened", "stronger")
    if before.band != after.band:
        return f"{verb} from band {before.band} to band {after.band}{caution}"
    return f"{adjective}, but still in band {after.band}{caution}"


def lines(news: News) -> list[str]:
    cautions = [f"Caution: {each}" for each in news.after.cautions.splitlines()]
    found = [score_move(news.before, news.after)]
    if news.owner_became_insolvent:  # A reassuring number must not come first.
        found.insert(0, cautions.pop(0))
    if news.explanation:
        found += news.explanation.sentences()
    if news.may_be_late_notice:
        found.append(MAY_BE_LATE)
    if news.is_relinked and not (news.sales or news.ultimate_parent_changed):
        found.append("We corrected our record of its immediate parent, within the same group.")
    if news.owners_insolvency_withdrawn:
        found.append("We were wrong to record that an owner of this company was insolvent.")
    if news.is_our_doing and not any("We corrected" in each for each in found):
        found.append(CORRECTION)
    found += [f"A charge created on {day(on)} has been recorded." for on in news.new_charges]
    if months := sorted(news.rescored.restated):
        span = f"scores from {months[0]:%B %Y} to {months[-1]:%B %Y} have"
        which = span if len(months) > 1 else f"score for {months[0]:%B %Y} has"
        found.append(f"Its month-end {which} been restated.")
    if news.became_overdue and (period_end := news.after.accounts_period_end):
        found.append(f"The latest accounts held run to {day(period_end)}, and the next set is now overdue.")
    return [*found, *cautions]
