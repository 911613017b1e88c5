import csv
import json

import pytest
from django.core import checks
from django.core.management import CommandError, call_command

from scoring import load_levy_year
from scoring.rules import rule_files
from tests.scoring.builders import MODELS
from tests.shared_cases import CASES, needs_shared_cases

TABLES = {
    "a": "reference,agency,rating\nA,sp,BB-\nB,sp,AA\nG,sp,AA\n",
    "b": "scheme,structure,liabilities,underfunding\nS,segregated,100000000,10000000\n",
    "c": "scheme,reference,members\nS,A,100\nS,B,0\n",
    "d": 'Scheme,Levy year,Underfunding,Deficit reduction contributions\nS,2021/22,"£6,000,000",1000000\n',
    "e": "scheme,reference,levy_year,members\nS,B,2021-22,100\n",
    "f": "scheme,reference,levy_year,realisable_recovery,certified_on\nS,G,2021-22,1000000,31/03/2021\n",
    "g": "scheme,levy_year,arrangement,npv,insolvency_value,uk_property,certified_on\n"
    "S,2021-22,Depot,2000000,1000000,yes,2021-01-01\n",
}


@pytest.fixture
def files(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    return sorted(tmp_path.glob("*.csv"))


def levies(capsys, files, year, **options):
    call_command("levy", *files, levy_year=year, format="json", **options)
    return {each["scheme"]: each for each in json.loads(capsys.readouterr().out)}


def test_a_years_own_figures_apply_to_that_year_alone(files, capsys):
    standing, own = (levies(capsys, files, year)["S"] for year in ("2019-20", "2021-22"))
    assert (standing["insolvency_risk"], standing["underfunding"], standing["total"]) == (
        0.0126,
        10_000_000,
        62_580,
    )
    assert (own["insolvency_risk"], own["underfunding"], own["risk_based_levy"]) == (
        0.0077,
        4_000_000,
        12_432,
    )


def test_an_unknown_year_is_an_error(files):
    with pytest.raises(CommandError, match="'2020-21' is not one of the levy years"):
        call_command("levy", *files, levy_year="2020-21")


@pytest.fixture
def add_year(tmp_path, settings):
    (tmp_path / "levy_years").mkdir()
    rule_files.use_rules_in(tmp_path)
    yield lambda name, text: (tmp_path / "levy_years" / f"{name}.toml").write_text(text)
    rule_files.use_rules_in(settings.DATA_DIR)
    load_levy_year.cache_clear()


def test_an_operator_adds_a_year_as_a_file(files, add_year, capsys):
    add_year(
        "2028-29",
        'based_on = "2019-20"\nname = "2028/29"\nstarts = 2028\n'
        'scaling_factor = { value = 0.24, source = "Ours" }',
    )
    assert levies(capsys, files, "2028-29")["S"]["risk_based_levy"] == 30_240


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("starts = ", "Invalid value"),
        ('based_on = "2019-20"\nname = "x"', "starts: Field required"),
        (
            'based_on = "2019-20"\nname = "x"\nstarts = 2028\ncap = { value = 5, source = "x" }',
            "shares, from 0 to 1",
        ),
        ('based_on = "2019-20"\nname = "x"\nscaling = 1', "scaling: Extra inputs"),
        ('based_on = "bad"', "based on itself"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(files, add_year, text, cause):
    add_year("bad", text)
    with pytest.raises(CommandError, match=f"bad.toml.*{cause}"):
        call_command("levy", *files, levy_year="bad")
    assert any(cause in each.msg for each in checks.run_checks())


@needs_shared_cases
@pytest.mark.parametrize("model", MODELS)
def test_the_reference_populations_levies(model, capsys):
    found = levies(capsys, (CASES / "population" / "input").glob("*.csv"), "2019-20", model=model)
    with (CASES / "population" / "expected_levies.csv").open() as file:
        expected = [row for row in csv.DictReader(file) if row["model"] == model]
    assert len(found) == len(expected)
    for row in expected:
        own = found[row["scheme"]]
        assert own["insolvency_risk"] == float(row["insolvency_risk"])
        for key in ("risk_based_levy", "scheme_based_levy"):
            # The reference is good to a penny: it rounds some exact halves down, where we round them up.
            assert round((own[key] - float(row[key])) * 100) in (0, 1)
