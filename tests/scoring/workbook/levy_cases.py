"""Random schemes, and their levy sheets."""

import io
from dataclasses import dataclass, replace
from datetime import timedelta
from types import SimpleNamespace

from openpyxl import load_workbook

from scoring.levy import AssetBacked, Guarantee, MeanScore, Scheme, estimate
from scoring.levy.means import Month
from scoring.rules.levy_years import LevyYear
from scoring.rules.score_models import CREDIT_RATED
from scoring.workbook.book import Book
from scoring.workbook.levy import STRUCTURES, add_levy_sheets

WIDER_AVERAGE = 0.0067
#: One is rated, and one is also an employer.
GUARANTORS = ("RATED", "G2", "G1", "E0")


@dataclass
class Case:
    scheme: Scheme
    means: dict
    year: LevyYear

    @property
    def levy(self):
        return estimate(self.scheme, self.means, self.year, lambda: {"all": WIDER_AVERAGE})

    def workbook(self, names=None, **options):
        return load_workbook(self.download(names), **options)

    def download(self, names=None):
        book = Book("Levy")
        add_levy_sheets(book, self.levy, self.means, title="Levy", about="Made up.", names=names or {})
        return io.BytesIO(book.as_bytes())

    def type_into(self, workbook):
        """Enters its figures in the yellow cells of a workbook that has the same companies."""
        scheme = self.scheme
        for name in ("liabilities", "underfunding", "deficit_contributions"):
            _enter(workbook, name, [getattr(scheme, name)])
        _enter(workbook, "asset_backed", [sum(each.value for each in self.levy.asset_backed) or None])
        _enter(workbook, "structure", [STRUCTURES.get(scheme.structure)])
        _enter(workbook, "employer_members", scheme.employers.values())
        _enter(workbook, "employer_scores", [self.means[each].months[0].value for each in scheme.employers])
        _enter(workbook, "employer_wider_averages", [WIDER_AVERAGE for _ in scheme.employers])
        if guarantees := sorted(scheme.guarantees, key=lambda each: each.reference):
            months = [self.means[each.reference].months[0] for each in guarantees]
            certified = ["Yes" if each.certified_on <= self.year.measured_on else "No" for each in guarantees]
            _enter(workbook, "guarantee_certified", certified)
            _enter(workbook, "guarantee_recoveries", [each.realisable_recovery for each in guarantees])
            _enter(workbook, "guarantee_scores", [each.value for each in months])
            _enter(workbook, "guarantee_assets", [each.score.figures["total_assets"] for each in months])


def cells(workbook, name):
    [(sheet, at)] = workbook.defined_names[name].destinations
    found = workbook[sheet][at]
    return [cell for row in found for cell in row] if isinstance(found, tuple) else [found]


def _enter(workbook, name, values):
    for cell, value in zip(cells(workbook, name), values, strict=True):
        if not cell.protection.locked:
            cell.value = value


def random_case(random, year, structure, employers, guarantors=GUARANTORS, blanks=0.0):
    """Figures often sit on an edge. `blanks` is how often the essential ones are unknown."""

    def maybe(value, share=0.12):
        return None if random.random() < share else value

    def mean(reference):
        edge = random.choice(year.bands).minimum_score
        if year.basis == "probability":
            value = random.choice([edge, round(max(edge - 5e-7, 0), 7), max(edge - 1e-6, 0), edge * 1.2345])
        else:
            value = max(random.choice([edge, edge - 0.5, edge - 0.6, edge + 1]), 1)
        if reference in guarantors[:3] and random.random() < 0.7:
            value = random.uniform(0, 0.0009) if year.basis == "probability" else random.uniform(90, 100)
        assets = maybe(random.choice([-1e6, 0, 1e6, 2e6, 1e7, 1e8, random.randrange(10**9)]))
        closing = SimpleNamespace(
            scorecard=CREDIT_RATED if reference == "RATED" else 1,
            figures={"total_assets": assets},
            unconfirmed=[],
        )
        return MeanScore(reference, "", (Month(year.measured_on, maybe(value), closing),))

    liabilities = random.randrange(5_000_000, 80_000_000)
    arrangement = AssetBacked(
        present_value=400_000, insolvency_value=250_000.5, uk_property=True, certified_on=year.measured_on
    )
    scheme = Scheme(
        scheme="S",
        structure=maybe(structure, blanks),
        liabilities=maybe(liabilities, blanks),
        underfunding=maybe(round(liabilities * random.choice([0.01, 0.1, 0.3, 0.9]), 2), blanks),
        deficit_contributions=maybe(random.randrange(500_000), 0.5),
        asset_backed=random.choice([(), (arrangement,)]),
        employers={
            f"E{number}": maybe(random.choice([100, 100, 300, random.randrange(5000)]), blanks)
            for number in range(employers)
        },
        guarantees=tuple(
            Guarantee(
                reference=each,
                realisable_recovery=maybe(random.choice([1e6, 1e6, random.randrange(20_000_000)])),
                certified_on=year.measured_on + timedelta(days=random.random() < 0.1),
            )
            for each in guarantors
        ),
    )
    return Case(scheme, {each: mean(each) for each in scheme.references}, year)


def changed(case, **facts):
    return replace(case, scheme=replace(case.scheme, **facts))
