"""Our score on the date of each official one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.conf import settings
from django.db.models import F, OuterRef, QuerySet, Subquery

import scoring
from schemes.db.bulk import in_batches
from schemes.models import OutsideScore, Score
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.bureaus.agreement import Gap
from scoring.facts import Provider


@dataclass(frozen=True, slots=True, kw_only=True)
class CautionedGap(Gap):
    #: On our score for that day.
    cautions: list[str]


def official_scores() -> QuerySet[OutsideScore]:
    return OutsideScore.objects.filter(provider=Provider.PPF, scored_on__lte=uk_today())


def latest_official_scores() -> QuerySet[OutsideScore]:
    """One for each company, so that a long history does not outweigh a short one."""
    newest = official_scores().filter(entity=OuterRef("entity")).order_by("-scored_on").values("scored_on")
    return official_scores().filter(scored_on=Subquery(newest[:1]))


def gaps_from(official: QuerySet[OutsideScore]) -> Iterator[CautionedGap]:
    """A stored month end is used as it stands. Any other date is worked out from the records held now."""
    stored = Score.objects.month_ends().filter(
        entity=OuterRef("entity"), on=OuterRef("scored_on"), model=settings.SCORE_MODEL
    )
    rows = official.annotate(
        head=F("entity__group_head"),
        ours=Subquery(stored.values("probability")),
        scorecard=Subquery(stored.values("scorecard")),
        cautions=Subquery(stored.values("cautions")),
    ).values_list("entity", "scored_on", "value", "head", "ours", "scorecard", "cautions")
    wanted: defaultdict[str, defaultdict[date, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for reference, on, value, head, ours, scorecard, cautions in rows:
        if ours is None:
            wanted[head][on][reference] = value
        else:
            yield CautionedGap(
                reference=reference,
                on=on,
                official=value,
                ours=ours,
                scorecard=scorecard,
                cautions=cautions.splitlines(),
            )

    model = live_model()
    for heads in in_batches(wanted):
        population = load_groups(heads)
        for on, values in (each for head in heads for each in wanted[head].items()):
            for result in scoring.score_many(population, values, model, on):
                yield CautionedGap(
                    reference=result.reference,
                    on=on,
                    official=values[result.reference],
                    ours=result.probability,
                    scorecard=result.scorecard,
                    cautions=[each.text for each in result.cautions],
                )
