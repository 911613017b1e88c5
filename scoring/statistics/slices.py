"""A sample cut up by rank or by levy band. Equal scores are never parted."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from scoring.rules.levy_years import LevyYear
from scoring.statistics.outcomes import Outcome, Sample


@dataclass(frozen=True, slots=True)
class Slice:
    number: int
    part: Sample
    whole: Sample

    @property
    def lowest(self) -> float:
        return self.part.groups[-1].probability

    @property
    def highest(self) -> float:
        return self.part.groups[0].probability

    @property
    def observed_rate(self) -> float:
        return self.part.insolvent / self.part.count

    @property
    def predicted_rate(self) -> float:
        return self.part.predicted / self.part.count

    @property
    def lift(self) -> float | None:
        """Its rate of insolvency as a multiple of the whole sample's."""
        return self.observed_rate * self.whole.count / self.whole.insolvent if self.whole.insolvent else None


@dataclass(frozen=True, slots=True)
class CutOff:
    """The result of accepting every score up to `highest`, as in D&B's cumulative performance tables."""

    highest: float
    share_accepted: float
    failure_rate: float
    failures_eliminated: float | None
    good_bad_ratio: float | None


def quantiles_of(counts: Sequence[int], parts: int) -> Iterator[int]:
    """For each group of ties in order, the part (from 1) in which its middle member falls."""
    total, before = sum(counts), 0
    for count in counts:
        yield (2 * before + count) * parts // (2 * total) + 1
        before += count


def by_rank(sample: Sample, parts: int = 10) -> list[Slice]:
    """Riskiest first. Ties can leave a part empty, and then it is left out."""
    return _slices(sample, quantiles_of([each.count for each in sample.groups], parts))


def by_band(sample: Sample, levy_year: LevyYear) -> list[Slice]:
    return _slices(sample, (levy_year.band(each.probability) for each in sample.groups))


def cut_offs(sample: Sample, parts: int = 20) -> list[CutOff]:
    rows = []
    count = failed = 0
    for each in reversed(by_rank(sample, parts)):
        count, failed = count + each.part.count, failed + each.part.insolvent
        eliminated = 1 - failed / sample.insolvent if sample.insolvent else None
        ratio = (count - failed) / failed if failed else None
        rows.append(CutOff(each.highest, count / sample.count, failed / count, eliminated, ratio))
    return rows


def _slices(sample: Sample, numbers: Iterable[int]) -> list[Slice]:
    members: defaultdict[int, list[Outcome]] = defaultdict(list)
    for number, group in zip(numbers, sample.groups, strict=True):
        members[number].append(group)
    return [Slice(number, Sample(tuple(members[number])), sample) for number in sorted(members)]
