"""Compares what is read from the shared PDFs with their labels."""

import json
from dataclasses import dataclass, field
from datetime import date, timedelta

from scoring import (
    DEFAULT_LEVY_YEAR,
    DEFAULT_MODEL,
    Accounts,
    Entity,
    Population,
    load_levy_year,
    load_model,
    score_many,
)
from tests.shared_cases import CASES

FOLDER = CASES / "pdfs"
#: Both sides use it, so it need only be plausible.
RATE = 0.7


@dataclass
class Marks:
    right: int = 0
    wrong: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)


def labels():
    everything = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
    return {name: label for name, label in sorted(everything.items()) if name.endswith(".pdf")}


def marked(filing, label) -> Marks:
    """`filing` is None for a PDF that was refused. Arguable labels are not counted."""
    marks = Marks()
    before = filing.comparatives.figures if filing and filing.comparatives else {}
    for year, read in (("figures", filing.figures if filing else {}), ("previous", before)):
        for figure, value in (label.get(year) or {}).items():
            name = figure if year == "figures" else f"last year's {figure}"
            if value is None or figure in label["arguable"]:
                continue
            if figure not in read:
                marks.left_out.append(name)
            elif abs(read[figure] - value) < 0.5:
                marks.right += 1
            else:
                marks.wrong.append(name)
    return marks


def band_read(filing):
    start = filing.period_start or filing.period_end - timedelta(days=364)
    return _band(
        start, filing.period_end, filing.figures, filing.currency, filing.consolidated, filing.is_charity
    )


def band_labelled(label, instead=None):
    """`instead` gives figures to take the place of arguable labels."""
    figures = label["figures"] | {f: v for f, v in (instead or {}).items() if f in label["arguable"]}
    start, end = (date.fromisoformat(label[key]) for key in ("period_start", "period_end"))
    return _band(
        start, end, figures, label["currency"], label["consolidated"], "charit" in label["framework"]
    )


def _band(start, end, figures, currency, consolidated, is_charity):
    accounts = Accounts(
        period_start=start,
        period_end=end,
        filed_on=end + timedelta(days=1),
        figures=figures,
        consolidated=consolidated,
        currency=currency,
        exchange_rate=None if currency == "GBP" else RATE,
    )
    population = Population([Entity(reference="A", not_for_profit=is_charity, accounts=(accounts,))])
    (score,) = score_many(population, ["A"], load_model(DEFAULT_MODEL), end + timedelta(days=90))
    return None if score.probability is None else load_levy_year(DEFAULT_LEVY_YEAR).band(score.probability)
