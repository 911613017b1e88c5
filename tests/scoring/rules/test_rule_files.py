import re

import pytest

from scoring import RulesError, load_levy_year, load_model, model_ids
from scoring.rules.levy_years import LevyYear
from scoring.rules.rule_files import DATA, read_rules
from scoring.rules.score_models import Scales, ScoreModel
from scoring.rules.variables import VARIABLES
from tests.scoring.builders import MODELS


def terms(model):
    return [term for scorecard in load_model(model).scorecards.values() for term in scorecard.terms]


def refusal(kind, name, folder, old, new):
    """What is said of a copy of a good file in which `old` has become `new`."""
    text = (DATA / name).read_text(encoding="utf-8")
    assert old in text
    path = folder / "edited.toml"
    path.write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(RulesError, match=r"^edited\.toml: ") as raised:
        read_rules(kind, path)
    return str(raised.value)


def test_the_three_published_models_are_there():
    assert set(MODELS) <= set(model_ids())


@pytest.mark.parametrize("model", model_ids())
def test_every_term_cites_its_own_scorecard(model):
    for scorecard in load_model(model).scorecards.values():
        assert re.search(r"\d", scorecard.source)
        assert all(term.source.startswith(scorecard.source) for term in scorecard.terms)
        assert all(multiplier.source for multiplier in scorecard.multipliers)


def test_every_variable_is_used_by_a_model():
    assert {term.variable for model in model_ids() for term in terms(model)} == set(VARIABLES)


@pytest.mark.parametrize("model", model_ids())
def test_the_outermost_bands_are_flat_so_no_figure_can_run_away(model):
    assert {band.gradient for term in terms(model) for band in term.bands[:1] + term.bands[-1:]} == {0}


@pytest.mark.parametrize(("load", "known"), [(load_model, "dnb-baseline"), (load_levy_year, "2019-20")])
@pytest.mark.parametrize("wrong", ["2019", "../scales/appendix-2019"])
def test_an_unknown_id_is_refused_with_those_that_are_known(load, known, wrong):
    with pytest.raises(RulesError, match=f"is not one of the .*{known}"):
        load(wrong)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("intercept = -1.2705", "intercept = ", "line 14"),
        ("intercept = -1.2705", "intercept = nan", "scorecards.1.intercept"),
        ("coefficient = -0.0838", "coeficient = -0.0838", "scorecards.1.terms.0.coeficient"),
        ('source = "D&B scorecards 2.1"\n', "", "scorecards.1.source"),
        ('"net_worth"', '"networth"', "'networth' is not a variable"),
        ('"debtors"', '"cash"', "a variable can have only one term"),
        ('unit = "days"', 'unit = "years"', "measured in days, not years"),
        ('"signed_log"', '"ln"', "the transform must be one of"),
        ("replacement = -10.2\n", "", "needs either replacement"),
        ("replacement = 5.013", "replacement_before_transform = -1", "cannot be transformed"),
        ("no_mortgage = 0.94682685\n", "", "needs no_mortgage"),
        ("[1, 365]", "[365, 1]", "lower limit first"),
        ("coefficient = -0.6767", 'transform = "log"', "takes no transform"),
        ("coefficient = -0.6767", "held_within = [1, 2]", "takes no transform or held_within"),
        ('"2 to 6"', '"2-6"', "is not written like"),
        ('"2 to 6"', '"3 to 6"', "does not begin where the one before it ends"),
        ('"0 to 1.5"', '"2 to 1.5"', "ends before it begins"),
        ('">1000"', '"1000 to 2000"', "the last band must be open"),
        ("scorecards.8", "scorecards.9", "there must be scorecards 1 to 8"),
        ('"cash_by_liabilities"\nunit = "ratio"', '"parent_score"\nunit = "1-100 score"', "score parents"),
        ('"appendix-2019"', '"appendix-2020"', "is not one of the scales"),
    ],
)
def test_a_bad_model_is_refused_with_the_file_and_the_cause(tmp_path, old, new, cause):
    assert cause in refusal(ScoreModel, "models/dnb-baseline.toml", tmp_path, old, new)


@pytest.mark.parametrize(
    ("kind", "name", "old", "new", "cause"),
    [
        (Scales, "scales/appendix-2019.toml", '"CC" = 0.31257', '"CC" = 31.257', "a probability for each"),
        (Scales, "scales/appendix-2019.toml", '"CC" = 0.31257', "", "a probability for each"),
        (Scales, "scales/appendix-2019.toml", "0.029187329", "0.29187329", "100 minimums, falling"),
        (LevyYear, "levy_years/2019-20.toml", "0.00049", "0.0049", "must rise from 0"),
        (LevyYear, "levy_years/2019-20.toml", "\nstarts", '\nmedians = { "1" = 0.01 }\nstarts', "not '1'"),
        (LevyYear, "levy_years/2019-20.toml", "\nstarts", "\nmedians = { All = 0.01 }\nstarts", "not 'All'"),
    ],
)
def test_a_bad_scale_is_refused(tmp_path, kind, name, old, new, cause):
    assert cause in refusal(kind, name, tmp_path, old, new)


def test_a_rating_override_in_per_cent_is_refused(tmp_path):
    path = tmp_path / "edited.toml"
    override = 'rating_override = { source = "A test", probabilities = { AAA = 2.5 } }'
    path.write_text(f'based_on = "2019-20"\nname = "Edited"\nstarts = 2019\n{override}', encoding="utf-8")
    with pytest.raises(RulesError, match=r"rating_override: .*from 0 to 1"):
        read_rules(LevyYear, path, "levy_years")


@pytest.mark.parametrize(("starts", "months", "has_transition"), [(2015, 6, True), (2028, 12, False)])
def test_one_years_months_and_protection_do_not_pass_to_another(tmp_path, starts, months, has_transition):
    path = tmp_path / "edited.toml"
    path.write_text(f'based_on = "2015-16-proposed"\nname = "Edited"\nstarts = {starts}', encoding="utf-8")
    year = read_rules(LevyYear, path, "levy_years")
    assert (len(year.month_ends), bool(year.transition)) == (months, has_transition)


def test_a_missing_file_is_refused_by_name(tmp_path):
    with pytest.raises(RulesError, match=r"^absent\.toml: "):
        read_rules(ScoreModel, tmp_path / "absent.toml")
