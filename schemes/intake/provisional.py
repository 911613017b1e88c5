"""Scoring straight from files, where nobody is there to complete a doubtful filing.

Its trustworthy figures are used, but no probability rests on accounts whose balance sheet is unknown, or
which lack a figure that decides the scorecard.
"""

from dataclasses import replace
from datetime import date

from schemes.intake.batch import Batch, Row
from schemes.intake.documents import comparatives_of
from scoring import Population, Score
from scoring.engine.counting_accounts import AccountsOn
from scoring.facts import AccountsType, Source

_NOT_FOR_PROFIT = 8


class Provisional:
    def __init__(self, batch: Batch) -> None:
        """Adds the drafts to the batch's accounts, except where it has another set for the period."""
        sets = (row.values for row in batch.rows.get("accounts", []))
        given = {
            (each["reference"], each["period_end"]) for each in sets if each["source"] != Source.COMPARATIVE
        }
        drafts = {(row.values["reference"], row.values["period_end"]): row for row in batch.drafts}
        self._drafts = {key: row for key, row in drafts.items() if key not in given}
        for row in self._drafts.values():
            batch.rows["accounts"] += [row, *comparatives_of(row)]

    def own(self, score: Score) -> Row | None:
        """The draft that counts as the entity's latest accounts."""
        return self._drafts.get((score.reference, score.accounts.period_end)) if score.accounts else None

    def doubts(self, score: Score, population: Population, on: date) -> list[str]:
        return [doubt for row in self._behind(score, population, on) for doubt in row.values["doubts"]]

    def checked(self, score: Score, population: Population, on: date) -> Score:
        """The score, or one with a reason in place of its probability."""
        if score.insolvent_on or not score.contributions:
            return score
        for row in self._behind(score, population, on):
            if lack := _lack(row, is_own=row is self.own(score), scorecard=score.scorecard):
                whose = "Its" if row is self.own(score) else "Its parent's strength rests on a company whose"
                reason = f"{whose} latest {lack} could not be read. Give its figures in an accounts table."
                blank = Score(reference=score.reference, model=score.model, method=score.method)
                return replace(blank, reason=reason, latest=score.latest)
        return score

    def _behind(self, score: Score, population: Population, on: date) -> list[Row]:
        if not self._drafts:
            return []
        references = dict.fromkeys([score.reference, *(score.parent.accounts_of if score.parent else ())])
        held = ((each, AccountsOn(population[each], on).sets) for each in references)
        keys = ((reference, sets[0].period_end) for reference, sets in held if sets)
        return [self._drafts[key] for key in keys if key in self._drafts]


def _lack(draft: Row, *, is_own: bool, scorecard: int | None) -> str:
    """What a doubtful set lacks, without which not even its scorecard is known."""
    values = draft.values
    if not values["can_score"]:
        return "balance sheet"
    if not values["doubts"] or (is_own and scorecard == _NOT_FOR_PROFIT):
        return ""
    is_questioned = (
        "turnover" in values.get("left_out", ()) or "turnover" in " ".join(values["doubts"]).lower()
    )
    if values["accounts_type"] == AccountsType.FULL or not is_own:
        has_none = not is_questioned and values["pre_tax_profit"] is not None
        return "" if values["turnover"] is not None or has_none else "turnover"
    has_income = values["turnover"] is not None or values["other_income"] is not None
    return "" if values["claims_to_be_small"] and not has_income else "profit and loss account"
