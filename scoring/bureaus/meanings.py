"""One outside score in plain words, on its provider's own terms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from scoring.bureaus.creditsafe import creditsafe_scale
from scoring.bureaus.dnb import dnb_scale
from scoring.explanation.plain_words import about, chance, percent
from scoring.facts import DNB_RAW_SCORES, OutsideScore, Provider
from scoring.rules.levy_years import load_levy_year

#: As they are written within a sentence.
NAMES: Mapping[Provider, str] = {
    Provider.PPF: "official PPF score",
    Provider.DNB_FAILURE: "D&B Failure Score",
    Provider.CREDITSAFE: "Creditsafe score",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Meaning:
    #: A probability for the PPF, and 1 to 100 for a bureau. None where the provider declined to score.
    level: float | None
    shown: str
    #: The provider's own class, such as "band B".
    grade: str = ""
    sentences: tuple[str, ...] = ()
    #: D&B's raw score, where that is what was recorded.
    raw: int | None = None

    def __str__(self) -> str:
        return f"{self.shown} ({self.grade})" if self.grade else self.shown


def latest_scores(scores: Iterable[OutsideScore], on: date) -> dict[Provider, OutsideScore]:
    """Each provider's last word by a date."""
    by_date = sorted(scores, key=lambda each: each.scored_on)
    return {each.provider: each for each in by_date if each.scored_on <= on}


def meaning_of(score: OutsideScore) -> Meaning:
    match score.provider:
        case Provider.PPF:
            return _official(score.value)
        case Provider.DNB_FAILURE:
            return _dnb(int(score.value))
        case Provider.CREDITSAFE:
            return _creditsafe(int(score.value))


def out_of_100(score: float) -> str:
    return f"{score:.0f} out of 100"


def _official(probability: float) -> Meaning:
    words = "treated it as insolvent" if probability == 1 else f"gave it {chance(probability)}"
    return Meaning(
        level=probability,
        shown=percent(probability),
        grade=f"band {load_levy_year().band(probability)}",
        sentences=(f"The PPF {words}.",),
    )


def _dnb(value: int) -> Meaning:
    scale = dnb_scale()
    raw = value if value in DNB_RAW_SCORES else None
    score, is_approximate = scale.score(raw) if raw else (value, False)
    rule = scale.override_at(value)
    if score is None:
        assert rule
        why = f"A raw score of {raw} is not a low score. D&B gives it to {rule.applies_to}."
        return Meaning(level=None, shown="not scored", sentences=(why,), raw=raw)

    indicator = scale.indicator(score)
    rates = " to ".join(f"{rate:.2f}%" for rate in scale.failure_rates(value))
    sentences = [
        f"Of businesses with risk indicator {indicator.name}, {_rate(indicator.failure_rate)} failed within "
        f"a year. The national average was {_rate(scale.average_failure_rate)}.",
        f"Of those with a score near this one, {rates} failed.",
    ]
    if is_approximate:
        sentences.append(
            f"Its raw score of {raw} lies between the points that D&B publishes, so the score out of 100 is "
            "approximate. The risk indicator is exact."
        )
    if rule:
        verb = "gives no more than this" if rule.is_cap else "also gives this score"
        sentences.append(f"D&B {verb} to {rule.applies_to}. The score alone does not show if that is why.")
    return Meaning(
        level=score,
        shown=f"about {out_of_100(score)}" if is_approximate else out_of_100(score),
        grade=f"risk indicator {indicator.name}",
        sentences=tuple(sentences),
        raw=raw,
    )


def _creditsafe(score: int) -> Meaning:
    scale = creditsafe_scale()
    band, (low, high) = scale.band(score), scale.probabilities(score)
    span = {100: f"{high:.3%} or less", 1: f"over {low:.3%}"}.get(score, f"{low:.3%} to {high:.3%}")
    sentences = (
        f"Creditsafe puts its chance of default within a year at {span}.",
        f"Of businesses in band {band.name}, {_rate(band.failure_rate)} defaulted within a year.",
    )
    return Meaning(level=score, shown=out_of_100(score), grade=f"band {band.name}", sentences=sentences)


def _rate(per_cent: float) -> str:
    return f"{per_cent:.2f}% ({about(per_cent / 100)})"
