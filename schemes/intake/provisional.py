"""Scoring straight from files, where nobody is there to complete a doubtful filing.

Its trustworthy figures are used, but no probability rests on accounts whose balance sheet is unknown.
"""

from dataclasses import replace
from datetime import date

from schemes.intake.batch import Batch, Row
from scoring import Population, Score
from scoring.counting import AccountsOn


class Provisional:
    def __init__(self, batch: Batch) -> None:
        """Adds the drafts to the batch's accounts, except where it has another set for the period."""
        given = {
            (row.values["reference"], row.values["period_end"]) for row in batch.rows.get("accounts", [])
        }
        drafts = {(row.values["reference"], row.values["period_end"]): row for row in batch.drafts}
        self._drafts = {key: row for key, row in drafts.items() if key not in given}
        for row in self._drafts.values():
            is_foreign = row.values["currency"] != "GBP"
            # With no rate it cannot be converted, so it holds its period's place and gives no figures.
            blank = {
                name: row.values[name] for name in ("reference", "period_start", "period_end", "filed_on")
            }
            batch.rows["accounts"].append(Row(row.place, blank) if is_foreign else row)

    def own(self, score: Score) -> Row | None:
        """The draft that counts as the entity's latest accounts."""
        return self._drafts.get((score.reference, score.accounts.period_end)) if score.accounts else None

    def doubts(self, score: Score, population: Population, on: date) -> list[str]:
        return [doubt for row in self._behind(score, population, on) for doubt in row.values["doubts"]]

    def checked(self, score: Score, population: Population, on: date) -> Score:
        """The score, or one with a reason in place of its probability."""
        unusable = [row for row in self._behind(score, population, on) if not row.values["can_score"]]
        if not unusable or score.insolvent_on or not score.contributions:
            return score
        whose = "Its" if unusable[0] is self.own(score) else "Its parent's strength rests on a company whose"
        reason = f"{whose} latest balance sheet could not be read. Give its figures in an accounts table."
        return replace(
            Score(reference=score.reference, model=score.model), reason=reason, latest=score.latest
        )

    def _behind(self, score: Score, population: Population, on: date) -> list[Row]:
        if not self._drafts:
            return []
        references = dict.fromkeys([score.reference, *(score.parent.accounts_of if score.parent else ())])
        latest = ((each, AccountsOn(population[each], on).latest) for each in references)
        keys = ((reference, counting.stated.period_end) for reference, counting in latest if counting)
        return [self._drafts[key] for key in keys if key in self._drafts]
