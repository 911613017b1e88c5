"""A median says what it rests on."""

from datetime import date

import pytest

from scoring import Population, load_levy_year, load_model
from scoring.levy import Assessor, Scheme
from scoring.levy.facts import Structure
from tests.scoring.builders import entity, rating


def levy(solvent, insolvent=0, *, sic="47110", employers=None, year=None, failed_on=date(2019, 3, 31)):
    peers = [entity(f"E{n}", ratings=(rating("AA"),), sic_code="47190") for n in range(solvent)]
    peers += [entity(f"F{n}", insolvent_on=failed_on, sic_code="47190") for n in range(insolvent)]
    population = Population([*peers, entity("X", sic_code=sic), entity("Y", sic_code=sic)])
    assessor = Assessor(population, load_model(), year or load_levy_year(), employers=population)
    return assessor.levy(Scheme(scheme="S", structure=Structure.SEGREGATED, employers=employers or {"X": 1}))


@pytest.mark.parametrize(("sic", "whose"), [("47110", "SIC division 47"), ("", "all employers")])
def test_a_median_of_few_is_a_warning_and_of_enough_a_note(sic, whose):
    few, enough = levy(9, sic=sic), levy(10, sic=sic)
    assert f"{whose}. That rate rests on only 9 employers held here. That is too few" in few.warnings[0]
    assert (few.notes, enough.warnings) == ([], [])
    assert enough.notes[0].endswith("rests on 10 employers held here.")


def test_a_median_of_one_insolvent_employer_says_so():
    assert "only 1 employer held here, which is insolvent" in levy(0, 1).warnings[0]


def test_insolvent_employers_draw_a_warning_only_if_they_move_a_large_median():
    assert "10 of them insolvent. An insolvent company is not a typical one" in levy(10, 10).warnings[0]
    assert levy(11, 1).warnings == []
    assert "12 employers held here, 1 of them insolvent." in levy(11, 1).notes[0]


def test_an_insolvency_after_the_year_is_not_counted():
    sample = levy(2, 1, failed_on=date(2019, 4, 1)).employers[0].sample
    assert (sample.employers, sample.insolvent) == (2, 0)


def test_employers_that_take_one_median_share_one_warning():
    [warning] = levy(1, employers={"X": 1, "Y": 1}).warnings
    assert warning.startswith("With no score, X, Y take the middle rate")


def test_a_median_that_bears_on_nothing_draws_no_warning():
    assert levy(1, employers={"E0": 5, "X": 0}).warnings == []
    assert levy(1, year=load_levy_year("2026-27")).warnings == []


def test_the_ppfs_own_median_has_no_count():
    found = levy(1, year=load_levy_year().model_copy(update={"medians": {"47": 0.02}}))
    assert (found.insolvency_risk, found.employers[0].sample, found.warnings) == (0.02, None, [])
