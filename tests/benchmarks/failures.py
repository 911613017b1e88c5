"""How well each model ranks real company failures, beside the best single ratio."""

import csv
from datetime import date

from schemes.intake.facts import entities_from
from schemes.intake.files import read_paths
from scoring import Population, load_model, model_ids, score_many
from scoring.statistics.outcomes import Outcome, Sample
from scoring.statistics.ranking import gini, gini_gain
from scoring.statistics.tables import with_interval
from tests.shared_cases import CASES

FOLDER = CASES / "failures"
SETS = ("polish", "american")
ON = date(2025, 12, 31)
#: Each numerator and denominator. A higher ratio is safer.
RATIOS = {
    "profit over assets": ("pre_tax_profit", "total_assets"),
    "equity over assets": ("shareholders_funds", "total_assets"),
    "retained earnings over assets": ("retained_earnings", "total_assets"),
    "cash over current liabilities": ("cash", "current_liabilities"),
    "current ratio": ("current_assets", "current_liabilities"),
}


def run():
    if not FOLDER.is_dir():
        print("Failures: skipped, as the cases are not beside this checkout, in ../shared/cases/failures")
        return
    for name in SETS:
        _compare(name)


def _compare(name):
    with (FOLDER / f"{name}-outcomes.csv").open(encoding="utf-8", newline="") as file:
        failed = {row["reference"]: int(row["insolvent"]) for row in csv.DictReader(file)}
    population = Population(entities_from(read_paths([str(FOLDER / f"{name}-accounts.csv")], ON)))

    def outcomes(risks):
        return [Outcome(risk, each) for risk, each in zip(risks, failed.values(), strict=True)]

    figures = [population[each].accounts[0].figures for each in failed]
    ratios = {label: outcomes(_risks(figures, *parts)) for label, parts in RATIOS.items()}
    ginis = {label: gini(Sample.of(each)) for label, each in ratios.items()}
    best = max(ginis, key=lambda label: ginis[label].value)
    print(f"Failures, {name}: {len(failed):,} companies, {sum(failed.values())} failed. Gini (95% interval):")
    for label, found in ginis.items():
        print(f"  {label}{' (best ratio)' if label == best else ''}: {with_interval(found)}")
    for model in model_ids():
        scored = outcomes(each.probability for each in score_many(population, failed, load_model(model), ON))
        gain = with_interval(gini_gain(ratios[best], scored), "+.2f")
        print(f"  {model}: {with_interval(gini(Sample.of(scored)))}; less the best ratio, {gain}")


def _risks(figures, top, bottom):
    """A company without the ratio takes the middle one, so that every ranking is of the same companies."""
    risks = [
        -each[top] / each[bottom] if each.get(top) is not None and each.get(bottom) else None
        for each in figures
    ]
    known = sorted(each for each in risks if each is not None)
    return [known[len(known) // 2] if each is None else each for each in risks]
