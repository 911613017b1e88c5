"""A refit as tables and a verdict, for the person who must decide whether to use it."""

from scoring.recalibration.refit import Refit, Trial
from scoring.rules.scorecards import Term
from scoring.rules.variables import VARIABLES
from scoring.statistics import calibration
from scoring.statistics.outcomes import FEWEST
from scoring.statistics.ranking import gini, kolmogorov_smirnov
from scoring.statistics.tables import Table, shown, with_interval
from scoring.wording import day


def tables(refit: Refit) -> list[Table]:
    banded = [_bands(term) for term in refit.candidate.terms if term.bands]
    return [_cohorts(refit), _coefficients(refit), *banded, _left_out(refit), _trials(refit)]


def findings(refit: Refit) -> list[str]:
    """Only samples that were kept back count as evidence."""
    return [_finding("Hold-out", refit.hold_out), _finding("Out of time", refit.out_of_time)]


def _finding(name: str, trial: Trial) -> str:
    sample = trial.candidate
    if not sample.count:
        return f"{name}: not tested, as there was nothing to keep back."
    if not (sample.is_enough and trial.gain and trial.gain.interval):
        counts = f"{sample.insolvent:,} insolvent and {sample.survivors:,} surviving"
        return f"{name}: no conclusion, with {counts}. It takes {FEWEST} of each."
    low, high = trial.gain.interval
    ranks = (
        "better than" if low > 0 else "worse than" if high < 0 else "neither clearly better nor worse than"
    )
    level = {
        "more": "It understates the risk",
        "fewer": "It overstates the risk",
        "as predicted": "Its level of risk is in line with what happened",
    }[calibration.finding(sample)]
    change = with_interval(trial.gain, "+.3f")
    return f"{name}: the candidate ranks {ranks} the present scorecard. The Gini moves by {change}. {level}."


def _cohorts(refit: Refit) -> Table:
    rows = [
        (day(on), f"{each.count:,}", f"{each.insolvent:,}", f"{each.predicted:,.1f}")
        for on, each in refit.cohorts.items()
    ]
    return Table(
        "Cohorts", ("Scored on", "Entities", "Insolvent within a year", "Predicted at present"), rows
    )


def _coefficients(refit: Refit) -> Table:
    present = {term.variable: term for term in refit.present.terms}
    rows = [
        (
            VARIABLES[term.variable].label,
            f"{term.coefficient:.4g}",
            f"{refit.selection.fit.standard_errors[term.variable]:.2g}",
            f"{p:.3f}" if (p := refit.selection.p_values[term.variable]) >= 0.001 else "<0.001",
            _before(term, present.get(term.variable)),
        )
        for term in refit.candidate.terms
    ]
    rows.append(("Intercept", f"{refit.candidate.intercept:.4g}", "", "", f"{refit.present.intercept:.4g}"))
    return Table("The candidate", ("Variable", "Coefficient", "Standard error", "p", "At present"), rows)


def _before(term: Term, present: Term | None) -> str:
    if present is None:
        return "not used"
    return f"{present.coefficient:.4g}" if present.bands == term.bands else "on another scale"


def _bands(term: Term) -> Table:
    weights = [(band.band, None if band.gradient else band.constant) for band in term.bands]
    weights += [("None", term.no_mortgage)] if term.no_mortgage is not None else []
    rows = [
        (
            label,
            shown(weight, "+.3f"),
            "varies" if weight is None else shown(weight * term.coefficient, "+.3f"),
        )
        for label, weight in (*weights, ("Unknown", term.when_unknown))
    ]
    return Table(f"{term.definition.label} ({term.unit})", ("Band", "Weight", "Adds to the log odds"), rows)


def _left_out(refit: Refit) -> Table:
    used = {term.variable for term in refit.present.terms}
    rows = [
        (VARIABLES[name].label + (" (used at present)" if name in used else ""), why)
        for name, why in sorted(refit.left_out.items(), key=lambda item: (item[0] not in used, item[1]))
    ]
    return Table("Left out", ("Variable", "Why"), rows, words=(0, 1))


def _trials(refit: Refit) -> Table:
    trials = {"Development": refit.development, "Hold-out": refit.hold_out, "Out of time": refit.out_of_time}
    rows = [
        (
            name,
            which,
            f"{sample.count:,}",
            f"{sample.insolvent:,}",
            f"{sample.predicted:,.1f}",
            with_interval(gini(sample), ".3f"),
            shown(kolmogorov_smirnov(sample), ".3f"),
        )
        for name, trial in trials.items()
        for which, sample in (("Present", trial.present), ("Candidate", trial.candidate))
        if sample.count
    ]
    headings = ("Sample", "Scorecard", "Observations", "Insolvent", "Predicted", "Gini (95% interval)", "KS")
    return Table("Validation", headings, rows, words=(0, 1))
