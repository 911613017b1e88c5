"""What a median levy rate rests on, and so how far it can be trusted."""

from collections.abc import Mapping
from dataclasses import dataclass

from scoring.wording import counted

#: A median of fewer employers than this draws a warning.
ENOUGH = 10


@dataclass(frozen=True, slots=True)
class Sample:
    """The employers that one median rests on."""

    #: Their SIC division, or "all".
    key: str
    employers: int
    insolvent: int
    #: Without the insolvent ones the median would be another, or there would be none.
    is_swayed: bool

    @property
    def is_doubtful(self) -> bool:
        return self.employers < ENOUGH or self.is_swayed

    @property
    def counted(self) -> str:
        return counted(self.employers, "employer")

    def describe(self) -> str:
        words = [f"That rate rests on {'only ' if self.employers < ENOUGH else ''}{self.counted} held here"]
        if self.insolvent == self.employers:
            words.append(", which is insolvent" if self.employers == 1 else ", all of them insolvent")
        elif self.insolvent:
            words.append(f", {self.insolvent:,} of them insolvent")
        words.append(".")
        if self.is_swayed:
            words.append(" An insolvent company is not a typical one, and here insolvency raises the rate.")
        if self.employers < ENOUGH:
            words.append(" That is too few to rely on: the PPF's own rate could be much higher or lower.")
        return "".join(words)


class HeldMedians(dict[str, float]):
    """Median rates that know what they rest on."""

    def __init__(self) -> None:
        super().__init__()
        self.samples: dict[str, Sample] = {}


def sample_behind(medians: Mapping[str, float], key: str) -> Sample | None:
    """None for bare rates."""
    return medians.samples.get(key) if isinstance(medians, HeldMedians) else None
