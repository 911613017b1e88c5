"""The one credit rating that counts for an entity (Appendix Annex I)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from scoring.facts import Rating, RatingKind
from scoring.facts.rating_scale import (
    AGENCY_NAMES,
    GRADES,
    Agency,
    is_withdrawn,
    one_notch_down,
    rating_position,
)


@dataclass(frozen=True, slots=True)
class CountingRating:
    rating: Rating
    agencies: int

    @property
    def grade(self) -> str:
        return GRADES[_position(self.rating)]

    def describe(self) -> str:
        rating = self.rating
        kind = rating.kind.replace("_", " ")
        text = f"It has a public credit rating: {rating.rating} from {AGENCY_NAMES[rating.agency]} ({kind})."
        if rating.kind == RatingKind.INSURER_STRENGTH:
            text += f" An insurer strength rating counts one notch lower, as {self.grade}."
        if self.agencies > 1:
            text += f" That is the second most favourable of {self.agencies} agencies' ratings."
        return text


def counting_rating(ratings: Sequence[Rating], on: date) -> CountingRating | None:
    held = [rating for rating in ratings if (rating.rated_on or date.min) <= on]
    if not held:
        return None
    ranked = sorted(filter(None, (_preferred(held, agency) for agency in Agency)), key=_position)
    return CountingRating(ranked[:2][-1], len(ranked)) if ranked else None


def _preferred(ratings: Sequence[Rating], agency: Agency) -> Rating | None:
    for kind in RatingKind:
        if kind == RatingKind.CORPORATE_FAMILY and agency != Agency.MOODYS:
            continue  # Annex I recognises only Moody's.
        rivals = [rating for rating in reversed(ratings) if (rating.agency, rating.kind) == (agency, kind)]
        newest = max(rivals, key=lambda rating: rating.rated_on or date.min, default=None)
        if newest and not is_withdrawn(newest.rating):
            return newest
    return None


def _position(rating: Rating) -> int:
    position = rating_position(rating.agency, rating.rating)
    return one_notch_down(rating.agency, position) if rating.kind == RatingKind.INSURER_STRENGTH else position
