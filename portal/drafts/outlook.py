"""The scores of a draft's group, today and as they would be with what has been read. Nothing is written."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import scoring
from schemes.intake.batch import Batch, Place, Row
from schemes.intake.facts import fact_from
from schemes.intake.provisional import Provisional
from schemes.intake.tables import make_row
from schemes.models import Draft
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import live_model, load_groups


@dataclass(frozen=True, slots=True)
class Side:
    population: scoring.Population
    scores: dict[str, scoring.Score]


@dataclass(frozen=True, slots=True)
class Outlook:
    before: Side
    after: Side
    #: The company's own. It has no probability if a figure that decides its scorecard is missing.
    provisional: scoring.Score


def outlook_of(draft: Draft) -> Outlook | None:
    """None if too little has been read to score."""
    if not draft.values.get("can_score"):
        return None
    today, batch = uk_today(), Batch()
    values = {"claims_to_be_small": False, **draft.values, "doubts": draft.doubts}
    if last := values.get("comparatives"):
        values["comparatives"] = _row(last, today).values
    batch.drafts.append(_row(values, today))
    provisional = Provisional(batch)
    sets = [fact_from("accounts", row.values) for row in batch.rows["accounts"]]
    held = load_groups([draft.entity.group_head_id])
    own = held[draft.entity_id]
    replaced = {(each.period_end, each.source) for each in sets}
    kept = (each for each in own.accounts if (each.period_end, each.source) not in replaced)
    is_charity = own.not_for_profit or bool(values.get("is_charity"))
    changed = replace(own, accounts=(*kept, *sets), not_for_profit=is_charity)
    after = _side(scoring.Population(changed if each is own else each for each in held.values()), today)
    checked = provisional.checked(after.scores[own.reference], after.population, today)
    return Outlook(_side(held, today), after, checked)


def _row(values: dict[str, Any], today: date) -> Row:
    return make_row("accounts", values, Place(""), today, needs_rate=False)


def _side(population: scoring.Population, today: date) -> Side:
    scores = scoring.score_many(population, population, live_model(), today)
    return Side(population, {each.reference: each for each in scores})
