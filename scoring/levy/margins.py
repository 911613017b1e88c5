"""What would move a levy: an employer's next band each way, a guarantee, and the months still to come."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from scoring.levy.employers import EmployerRate, Medians, structure_factor
from scoring.levy.estimate import Levy, estimate, repriced
from scoring.levy.means import MeanScore
from scoring.rules.rounding import exact, round_risk


@dataclass(frozen=True, slots=True)
class Margin:
    band: int
    #: The nearest mean score that is in that band.
    mean_score: float
    #: To the scheme's levy, in pounds.
    change: float | None


def difference(total: float | None, other: float | None) -> float | None:
    return None if total is None or other is None else float(exact(total) - exact(other))


def reassessed(levy: Levy, means: Mapping[str, MeanScore], medians: Medians) -> Levy:
    """The whole estimate again, with the same options."""
    return estimate(
        levy.scheme, means, levy.year, medians, is_protected=levy.is_protected, protection=levy.protection
    )


def so_far(levy: Levy, means: Mapping[str, MeanScore], medians: Medians, today: date) -> Levy | None:
    """On the month ends before today alone. None if there are none."""
    if today <= levy.year.month_ends[0]:
        return None
    past = {
        reference: replace(
            mean, months=tuple(each if each.on < today else each._replace(value=None) for each in mean.months)
        )
        for reference, mean in means.items()
    }
    return reassessed(levy, past, medians)


def needed_from(mean: MeanScore, target: float, today: date) -> float | None:
    """What the month ends to come must average for the mean to be `target`. It may be no possible score."""
    past = [exact(each.value) for each in mean.months if each.on < today and each.value is not None]
    left = sum(each.on >= today for each in mean.months)
    return float((exact(target) * (len(past) + left) - sum(past)) / left) if left else None


class Margins:
    """Sums the employers once, so that each question costs the same however many there are."""

    def __init__(self, levy: Levy, means: Mapping[str, MeanScore]) -> None:
        self._levy, self._means = levy, means
        self._guarantors = {each.reference: means[each.reference] for each in levy.scheme.guarantees}
        self._members = sum(each.members or 0 for each in levy.employers)
        self._scored = [exact(each.levy_rate or 0) for each in levy.employers if each.basis == "score"]
        self._scored_sum = sum(self._scored, Fraction())
        averaged = [each for each in levy.employers if each.basis == "scheme_average"]
        self._averaged_share = sum(map(self._share, averaged), Fraction())
        self._rest = sum(
            (
                self._share(each) * exact(each.levy_rate or 0)
                for each in levy.employers
                if each.basis != "scheme_average"
            ),
            Fraction(),
        )
        herfindahl = sum((self._share(each) ** 2 for each in levy.employers), Fraction())
        self._factor = structure_factor(levy.scheme.structure, herfindahl, levy.year) if levy.risk else None

    def stronger(self, employer: EmployerRate) -> Margin | None:
        return self._margin(employer, -1)

    def weaker(self, employer: EmployerRate) -> Margin | None:
        return self._margin(employer, 1)

    def saving(self, *guarantors: str) -> float | None:
        """How much more the levy would be without these guarantees, while any others stood."""
        levy = self._levy
        if levy.insolvency_risk is None:
            return None
        others = tuple(each for each in levy.scheme.guarantees if each.reference not in guarantors)
        without = replace(levy, scheme=replace(levy.scheme, guarantees=others))
        return difference(repriced(without, levy.insolvency_risk, self._guarantors).total, levy.total)

    def _share(self, employer: EmployerRate) -> Fraction:
        return Fraction(employer.members or 0, self._members) if self._members else Fraction(1)

    def _margin(self, employer: EmployerRate, step: int) -> Margin | None:
        year = self._levy.year
        if employer.band is None or not 1 <= employer.band + step <= len(year.bands):
            return None
        band = employer.band + step
        own, other = (year.bands[each - 1].minimum_score for each in (employer.band, band))
        least_step = Fraction(1, 10**6) if year.basis == "probability" else 1
        score = other if other > own else float(exact(own) - least_step)
        return Margin(band, score, self._change(employer, band, score))

    def _change(self, employer: EmployerRate, band: int, score: float) -> float | None:
        levy, reference = self._levy, employer.reference
        if self._factor is None:
            return None
        rise = exact(levy.year.rate(band)) - exact(employer.levy_rate or 0)
        # Employers that take the scheme's average move with it.
        average = exact(round_risk((self._scored_sum + rise) / len(self._scored)))
        weighted = round_risk(self._rest + self._share(employer) * rise + self._averaged_share * average)
        rate = round_risk(exact(weighted) * self._factor)
        guarantors = self._guarantors | {reference: self._means[reference].supposing(score)}
        moved = repriced(levy, levy.protection.limit(rate) if levy.protection else rate, guarantors)
        return difference(moved.total, levy.total)
