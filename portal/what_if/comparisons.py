"""One company's score before and after, in words."""

import math
from dataclasses import dataclass

import scoring
from scoring.explanation.plain_words import odds, percent, tone
from scoring.rules.levy_years import band_of
from scoring.rules.score_models import SCORECARD_NAMES, SPECIAL_CATEGORY


@dataclass(frozen=True, slots=True)
class Side:
    score: scoring.Score
    #: The changes do harm that the score may not see.
    is_harmed: bool = False
    has_red_event: bool = False

    @property
    def band(self) -> int | None:
        return band_of(self.score.probability)

    @property
    def is_muted(self) -> bool:
        """Whether its band's usual colour and words would give false comfort."""
        return self.is_harmed and self.tone in ("low", "moderate")

    @property
    def tone(self) -> str:
        return "" if self.band is None else tone(self.band, self.score.cautions or self.has_red_event)

    @property
    def is_in_doubt(self) -> bool:
        return self.score.is_in_doubt

    @property
    def may_reassure(self) -> bool:
        """Whether a move to this score may be shown as good news."""
        return not (self.is_harmed or self.has_red_event or self.score.cautions)

    @property
    def percent(self) -> str:
        """Empty where no probability may be given."""
        probability = self.score.probability
        if probability is None or self.is_in_doubt:
            return ""
        return percent(probability, self.score.scorecard)

    @property
    def odds(self) -> str:
        if self.score.probability is None:
            return "no score"
        if self.score.insolvent_on:
            return "insolvent"
        if self.is_in_doubt or self.tone == "doubtful":
            return "in doubt"
        return "no risk" if self.score.scorecard == SPECIAL_CATEGORY else odds(self.score.probability)

    @property
    def scorecard_name(self) -> str:
        return SCORECARD_NAMES.get(self.score.scorecard or 0, "")


@dataclass(frozen=True, slots=True)
class Comparison:
    name: str
    before: Side
    after: Side

    @property
    def sides(self) -> dict[str, Side]:
        return {"Now": self.before, "What if": self.after}

    @property
    def rise(self) -> float:
        return (self.after.score.probability or 0) - (self.before.score.probability or 0)

    @property
    def changes_scorecard(self) -> bool:
        return self.before.score.scorecard != self.after.score.scorecard

    @property
    def is_moved(self) -> bool:
        return self.changes_scorecard or self.before.score.probability != self.after.score.probability

    @property
    def loses_a_band(self) -> bool:
        return (self.after.band or 0) > (self.before.band or math.inf)

    @property
    def verdict(self) -> str:
        was, now = self.before, self.after
        if now.score.probability is None:
            return "There would be no score"
        if was.score.probability is None:
            return f"It would be in band {now.band}{', but that is in doubt' if now.score.cautions else ''}"
        if self.rise < 0 and not now.may_reassure:
            where = f"from band {was.band} to" if was.band != now.band else "within"
            if now.is_harmed:
                return f"The score alone would improve, {where} band {now.band}"
            return f"The score would move {where} band {now.band}, but is in doubt"
        if was.band != now.band:
            verb = "weaken" if self.rise > 0 else "strengthen"
            return f"It would {verb} from band {was.band} to band {now.band}"
        if not self.rise:
            return "The score would not change"
        slightly = (
            " very slightly" if percent(was.score.probability) == percent(now.score.probability) else ""
        )
        return f"The risk would {'rise' if self.rise > 0 else 'fall'}{slightly}, within band {now.band}"
