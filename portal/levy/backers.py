"""What the levy page says of each employer and guarantor."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from portal.levy.wording import about, money, rate, year_name
from portal.levy_estimates.estimates import Assessment
from portal.ui.standings import standings
from schemes.models import Scheme
from schemes.selectors import behind
from scoring.engine.cautions import OLD_ACCOUNTS
from scoring.explanation import plain_words
from scoring.levy import MeanScore
from scoring.levy.credits import GuaranteeCredit
from scoring.levy.employers import EmployerRate, division
from scoring.levy.facts import Guarantee
from scoring.levy.margins import Margin, Margins, needed_from
from scoring.levy.means import Month
from scoring.rules.score_models import CREDIT_RATED
from scoring.rules.working import Caution, Score

_OF_AGE = (OLD_ACCOUNTS, "old_parent_accounts", "silent_members")


class Company(NamedTuple):
    reference: str
    name: str
    #: False for one that only this year's figures name. Its own pages are not the scheme's to see.
    is_linked: bool


class Cell(NamedTuple):
    score: str
    is_projected: bool
    is_cautioned: bool


class Cautions(NamedTuple):
    lines: list[str]
    #: The first line then says so.
    owner_is_insolvent: bool


class Step(NamedTuple):
    band: int
    change: float | None
    condition: str
    #: What the rest of the year would have to bring.
    outlook: str


@dataclass(frozen=True, slots=True)
class EmployerRow:
    company: Company
    rated: EmployerRate
    #: How its members and its band differ from those on the Summary tab.
    differences: list[str]
    months: list[Cell]
    mean: str
    so_far: str
    #: Which average it takes, and why.
    average: str
    stronger: Step | None
    weaker: Step | None
    cautions: Cautions


@dataclass(frozen=True, slots=True)
class GuaranteeRow:
    company: Company
    guarantee: Guarantee
    credit: GuaranteeCredit | None
    saving: float | None
    explanation: str
    #: How its amount and its band differ from those on the Summary tab.
    differences: list[str]
    is_unconfirmed: bool
    cautions: Cautions


class Backers:
    def __init__(self, scheme: Scheme, assessment: Assessment, today: date) -> None:
        self._assessment, self._levy, self._today = assessment, assessment.levy, today
        self._year = self._levy.year
        self._means = assessment.assessor.means(assessment.facts.references)
        self._margins = Margins(self._levy, self._means)
        self._linked = {each.reference: each for each in standings(behind([scheme]))}
        self._members = dict(scheme.employers.values_list("entity", "members"))
        self._amounts = dict(scheme.guarantees.values_list("entity", "realisable_recovery"))

    def company(self, reference: str) -> Company:
        name = self._assessment.assessor.population[reference].name
        return Company(reference, name or reference, reference in self._linked)

    def employer(self, rated: EmployerRate) -> EmployerRow:
        mean = self._means[rated.reference]
        return EmployerRow(
            self.company(rated.reference),
            rated,
            differences=[*self._other_band(rated.reference, rated.band), *self._other_members(rated)],
            months=[
                Cell(
                    self._score(each.value, each.score, is_brief=True),
                    each.on >= self._today,
                    bool(self._cautions_on(each)),
                )
                for each in mean.months
            ],
            mean=self._score(rated.mean_score, mean.closing),
            so_far=self._score(mean.up_to(self._today - timedelta(days=1)), mean.closing),
            average=self._average(rated, mean),
            stronger=self._step(self._margins.stronger(rated), mean),
            weaker=self._step(self._margins.weaker(rated), mean),
            cautions=self._cautions(rated.reference),
        )

    def guarantees(self) -> list[GuaranteeRow]:
        credits = {each.guarantee.reference: each for each in self._levy.guarantees}
        rows = []
        for guarantee in self._levy.scheme.guarantees:
            credit, saving = credits.get(guarantee.reference), self._margins.saving(guarantee.reference)
            is_adjusted = bool(credit and (credit.gearing_rise is not None or credit.adjustment))
            rows.append(
                GuaranteeRow(
                    self.company(guarantee.reference),
                    guarantee,
                    credit,
                    saving,
                    " ".join(self._explain(credit, saving)),
                    [
                        *self._other_amount(guarantee),
                        *self._other_band(guarantee.reference, credit.own_band if credit else None),
                    ],
                    is_unconfirmed=is_adjusted and self._year.guarantees.unconfirmed,
                    cautions=self._cautions(guarantee.reference),
                )
            )
        return rows

    def _other_band(self, reference: str, band: int | None) -> Iterator[str]:
        now = standing.shown if (standing := self._linked.get(reference)) else None
        if not (band and now and now.band) or now.band == band:
            return
        year = self._year
        if year.basis != "probability":
            why = "This levy used D&B's scores, not ours."
        elif year.band(now.probability or 0) != now.band:
            why = f"The levy takes a year's average, and the bands of {year.name} are drawn differently."
        elif now.scorecard == CREDIT_RATED and not year.uses_ratings:
            why = "The levy takes a year's average, and these terms treat credit ratings differently."
        else:
            why = f"The levy takes its average over the year to {year.measured_on:%B %Y}."
        yield f"The Summary tab shows band {now.band}, which is today's. {why}"

    def _other_members(self, rated: EmployerRate) -> Iterator[str]:
        if (usual := self._members.get(rated.reference)) not in (None, rated.members):
            yield f"The Summary tab shows {usual:,} members. The levy uses the number entered for its year."

    def _other_amount(self, guarantee: Guarantee) -> Iterator[str]:
        usual, certified = self._amounts.get(guarantee.reference), guarantee.realisable_recovery
        if usual is not None and usual != certified:
            shown = money if about(usual) == about(certified) else about
            yield (
                f"The Summary tab shows {shown(usual)}, the amount on record. The levy uses the "
                f"{shown(certified)} on the certificate for {year_name(self._year.label)}."
            )

    def _cautions(self, reference: str) -> Cautions:
        """Today's, and of each other kind the latest that a month of the levy year had."""
        if (now := self._linked.get(reference)) is None:
            return Cautions([], False)
        latest = {
            each.kind: (month.on, each.text)
            for month in self._means[reference].months
            for each in self._cautions_on(month)
        }
        past = [f"In {on:%B %Y}: {text}" for on, text in latest.values() if text not in now.cautions]
        return Cautions([*(f"Today: {text}" for text in now.cautions), *past], now.owner_is_insolvent)

    def _cautions_on(self, month: Month) -> tuple[Caution, ...]:
        """A month to come is scored as if nothing more were filed, so its accounts may only seem old."""
        found = month.score.cautions if month.score else ()
        return tuple(each for each in found if month.on < self._today or each.kind not in _OF_AGE)

    def _score(self, value: float | None, working: Score | None = None, *, is_brief: bool = False) -> str:
        if value is None:
            return "None"
        if self._year.basis != "probability":
            return f"{value:.4g}"
        scorecard = working.scorecard if working else None
        return plain_words.percent(value, scorecard) if is_brief or not value else rate(value)

    def _step(self, margin: Margin | None, mean: MeanScore) -> Step | None:
        if margin is None:
            return None
        is_rise = margin.mean_score > (mean.value or 0)
        side, outlook = "or more" if is_rise else "or less", ""
        if (needed := needed_from(mean, margin.mean_score, self._today)) is not None:
            is_possible = 0 <= needed <= (1 if self._year.basis == "probability" else 100)
            outlook = (
                f"The months left would have to average about {self._score(needed, is_brief=True)}."
                if is_possible
                else "The months left cannot take it there."
            )
        return Step(
            margin.band, margin.change, f"At an average of {self._score(margin.mean_score)} {side}.", outlook
        )

    def _average(self, rated: EmployerRate, mean: MeanScore) -> str:
        if rated.basis == "score":
            return ""
        if rated.basis == "scheme_average":
            return "It has no score, so it takes the average rate of the scheme's other employers."
        why = "It has no score, and too few of the scheme's employers have one for their average to serve."
        whose = "in the PPF's figures." if rated.is_official else "held in this portal."
        if rated.sample:
            whose += f" {rated.sample.describe()}"
        if rated.basis == "industry_average":
            industry = f"its industry (industry code {division(mean.sic_code)})"
            return f"{why} It takes the middle rate of the employers in {industry} {whose}"
        if rated.basis == "blended_average":
            return f"{why} With no industry average, it takes the middle rate of all employers {whose}"
        return f"{why} " + (
            "The average that it takes instead is being worked out."
            if self._assessment.is_waiting
            else "No other employer has a score for that year either."
        )

    def _explain(self, credit: GuaranteeCredit | None, saving: float | None) -> list[str]:
        if credit is None:
            return ["It cannot be valued until the scheme's underfunding and insolvency risk are known."]
        words = []
        if credit.own_band:
            words.append(
                f"Its average score of {self._score(credit.mean_score)} is in band {credit.own_band}."
            )
        if credit.band != credit.own_band:
            burden = (
                f"Paying would take {credit.gearing_rise:.0%} of its total assets"
                if credit.gearing_rise is not None
                else "We hold no positive figure for its total assets"
            )
            words.append(f"{burden}, so it counts as band {credit.band}.")
        if credit.reason:
            own_rate = [f"That gives a rate of {rate(credit.levy_rate)}."] if credit.band else []
            return [*words, *own_rate, credit.reason]
        words.append(
            f"{about(credit.covers)} of the underfunding is charged at its rate of {rate(credit.levy_rate)}, "
            f"in place of {rate(self._levy.insolvency_risk)}."
        )
        if saving == 0 and credit.covers:
            words.append(
                "The levy is at its cap with or without it."
                if self._levy.is_capped
                else "Without it, another guarantee would do as well."
            )
        return words
