"""One company for each scorecard. Every constant here is copied from the printed scorecards."""

from math import exp, log10

import pytest

from tests.scoring.builders import (
    BASELINE,
    CONSULTATION,
    EXPERIAN,
    accounts,
    charge,
    employer,
    scored,
    small_accounts,
    subsidiary,
)

# The parent is rated BBB: 0.0546% in Table 5, which is 69 in Table 2.
PARENT_RISK, PARENT_SCORE = 0.000546, 69
THREE_YEARS_OLD = (charge(days_old=3 * 365),)

# fmt: off
COMPANIES = {
    # Net worth £20m, 30 creditor days, cash cover 0.25.
    1: [employer(accounts(
        turnover=73e6, pre_tax_profit=3e6, trade_creditors=6e6, cash=4e6, total_assets=80e6,
        current_liabilities=16e6, shareholders_funds=25e6, intangible_assets=5e6,
    ))],
    # Capital employed £4m, 90 creditor days.
    2: [employer(accounts(
        turnover=7.3e6, pre_tax_profit=-200e3, trade_creditors=1.8e6, cash=500e3, total_assets=6e6,
        current_liabilities=2e6,
    ))],
    # Margin 4%, £30,000 an employee, turnover up 0.1, cash cover 0.5.
    3: subsidiary(
        accounts(
            turnover=66e6, pre_tax_profit=2.64e6, employee_remuneration=12e6, employees=400, cash=5e6,
            current_liabilities=10e6,
        ),
        accounts(2015, turnover=60e6),
        charges=THREE_YEARS_OLD,
    ),
    # Fixed assets up 20%, £40,000 of capital an employee, cash cover 0.5.
    4: subsidiary(
        accounts(
            turnover=20e6, pre_tax_profit=500e3, fixed_assets=6e6, current_assets=2e6, employees=100,
            cash=2e6, current_liabilities=4e6,
        ),
        accounts(2015, fixed_assets=5e6),
        charges=THREE_YEARS_OLD,
    ),
    # Return on capital 5%, 20 creditor days, staff costs up 30%, cash cover 0.5.
    5: subsidiary(
        accounts(
            turnover=7.3e6, pre_tax_profit=200e3, shareholders_funds=2e6, capital_employed=4e6,
            trade_creditors=400e3, employee_remuneration=1.3e6, cash=500e3, current_liabilities=1e6,
        ),
        accounts(2015, employee_remuneration=1e6),
        charges=THREE_YEARS_OLD,
    ),
    # Debtors under £10,000 are logged as 4.
    6: subsidiary(small_accounts(
        current_liabilities=300e3, cash=50e3, retained_earnings=120e3, debtors=5e3, shareholders_funds=150e3,
    )),
    # Total assets up 0.25, total liabilities £300,000.
    7: [employer(
        small_accounts(
            retained_earnings=-40e3, cash=20e3, total_assets=500e3, current_liabilities=200e3,
            long_term_liabilities=100e3,
        ),
        small_accounts(2015, total_assets=400e3),
    )],
    # Equity gearing 60%, total liabilities £1m.
    8: [employer(
        accounts(
            current_assets=900e3, total_assets=2.5e6, shareholders_funds=1.5e6, pre_tax_profit=60e3,
            current_liabilities=400e3, long_term_liabilities=600e3,
        ),
        not_for_profit=True,
    )],
}

# The intercept, then each variable's contribution, in the printed order.
SUMS = {
    (EXPERIAN, 1): [
        -1.69067797214732, -0.0339471946263439 * log10(20_000_001), 1.16522528204678 * log10(30),
        -0.587785191966404 * log10(80_000_001), -1.04448733451402 * 0.25,
        -0.14253423300834 * log10(3_000_001),
    ],
    (EXPERIAN, 2): [
        -6.92648362501854, -0.103164366365695 * log10(500_001), -2.00334747681712e-08 * 4e6,
        -0.133851392604795 * -log10(200_001), 1.46274961590855 * log10(90),
        0.148946735493765 * log10(2_000_001),
    ],
    (EXPERIAN, 3): [
        -7.10460674910167, -0.100211220216184 * 4 + 1.53002884386607,
        -0.0738064696773734 * 30 + 2.78884908708673, -0.0268469171820797 * 3 + 1.84662588959276,
        -4.52993453057191 * 0.1 + 0.905986906114382, -0.0185253332400572 * PARENT_SCORE,
    ],
    (EXPERIAN, 4): [
        -4.80943033510774, -0.154627824573652 * 3 - 0.318722015299859,
        -0.000486224184276678 * 500 + 1.30119317560618, 0.000114138680574984 * 20 + 0.586181333268684,
        -0.000373014538467889 * 40 + 0.772246666484732, -0.0327769726654776 * PARENT_SCORE,
    ],
    (EXPERIAN, 5): [
        -3.38077850913273, -0.103495855019418 * 2 - 0.404282222274873,
        -0.0246147624070404 * 5 + 0.428441532554243, 0.0207359577553376 * 20 - 0.511201310975491,
        -0.00947282410672507 * 30 - 0.447382436900357, -0.0254835421656739 * 3 + 0.852106519601102,
        -0.0174496431742512 * PARENT_SCORE,
    ],
    (EXPERIAN, 6): [
        -5.78701534836878, 3.04538813366191 * PARENT_RISK, 0.207285140564088 * log10(300_001),
        -1.49239377138899e-06 * 50e3, -0.0522723105032014 * log10(120_001), 0.218823694904031 * 4,
        -0.0698218537549641 * log10(150_001),
    ],
    (EXPERIAN, 7): [
        -6.22659047988968, -0.0361652597898648 * -log10(40_001), -3.01137649578911e-06 * 20e3,
        -2.90101594123924e-07 * 500e3, -0.762472561907129 * 0.25, 0.619659924138246 * log10(300_001),
    ],
    (EXPERIAN, 8): [
        -5.13074360579722, -0.350195037537332 * log10(900_001), -0.000818078409419197 * 60,
        -0.0942328758326361 * log10(60_001), -1.29164526087994e-07 * 2.5e6,
        0.45522572693158 * log10(1_000_001),
    ],
    (BASELINE, 1): [
        -1.2705, -0.0838 * log10(20_000_001), 1.0636 * log10(30), -0.5694 * log10(80_000_001),
        -1.1438 * 0.25, -0.0837 * log10(3_000_001),
    ],
    (BASELINE, 2): [
        -6.3178, -0.1191 * log10(500_001), -2.93e-09 * 4e6, -0.1069 * -log10(200_001), 1.1574 * log10(90),
        0.1576 * log10(2_000_001),
    ],
    (BASELINE, 3): [
        -4.3639, -0.6767 * 0.47740313, -0.7705 * -0.24785423, -0.5995 * -0.59042063, -0.7552 * 1.47804661,
        -0.0467 * PARENT_SCORE,
    ],
    (BASELINE, 4): [
        -3.8977, -0.5677 * -0.14979299, -0.5775 * -0.32038239, -0.7557 * 0.39646051, -0.6757 * -0.0747981,
        -0.0531 * PARENT_SCORE,
    ],
    (BASELINE, 5): [
        -3.973, -0.6383 * 0.02353005, -0.4249 * 0.55918924, -0.6904 * 0.00707066, -0.8986 * -0.02512923,
        -0.5923 * -0.20490372, -0.0505 * PARENT_SCORE,
    ],
    (BASELINE, 6): [
        -4.8207, 24.6106 * PARENT_RISK, 0.3183 * log10(300_001), -0.00000156 * 50e3,
        -0.0647 * log10(120_001), -0.1504 * 4, -0.00475 * log10(150_001),
    ],
    (BASELINE, 7): [
        -5.4202, -0.0725 * -log10(40_001), -0.00000308 * 20e3, -0.000000193 * 500e3, -0.00002 * 0.25,
        0.4856 * log10(300_001),
    ],
    (BASELINE, 8): [
        -5.249, -0.3243 * log10(900_001), -0.001253 * 60, -0.1128 * log10(60_001), -0.000000114 * 2.5e6,
        0.4162 * log10(1_000_001),
    ],
    (CONSULTATION, 1): [
        -1.4491, -0.0851 * log10(20_000_001), 1.357 * log10(30), -0.5863 * log10(80_000_001),
        -3.9768 * log10(1.25), -0.0828 * log10(3_000_001),
    ],
    (CONSULTATION, 2): [
        -7.6532, -0.116 * log10(500_001), -0.00000000279 * 4e6, -0.1073 * -log10(200_001),
        2.3253 * log10(60), 0.1029 * log10(2_000_001),
    ],
    (CONSULTATION, 3): [
        -4.0446, -0.6419 * 0.47740313, -0.8304 * -0.24785423, -3.3976 * log10(1.5), -0.7579 * 1.47804661,
        -0.0505 * PARENT_SCORE,
    ],
    (CONSULTATION, 4): [
        -3.6317, -0.5438 * -0.32038239, -0.778 * 0.39646051, -0.6111 * -0.0747981, -0.0548 * PARENT_SCORE,
        -2.5509 * log10(1.5),
    ],
    (CONSULTATION, 5): [
        -5.1925, -0.6235 * 0.02353005, -0.4036 * 0.55918924, -0.9271 * -0.02512923, -0.0468 * PARENT_SCORE,
        1.0606 * log10(20), -1.1562 * log10(1.5),
    ],
}
# fmt: on
# D&B's consultation prints Experian's small-company and not-for-profit sums again, with multipliers.
SUMS |= {(CONSULTATION, number): SUMS[EXPERIAN, number] for number in (6, 7, 8)}

MULTIPLIERS = {
    (EXPERIAN, 3): 0.645891243861122 * 1.06,
    (EXPERIAN, 4): 0.934907280339482 * 1.43,
    (EXPERIAN, 5): 0.596408095011219 * 0.91,
    (CONSULTATION, 6): 0.6980,
    (CONSULTATION, 7): 1.10505,
    (CONSULTATION, 8): 0.8726,
}

REPLACEMENTS = {
    (EXPERIAN, 1): [-10.2, 1.35, 5.013, 0, -10.53],
    (EXPERIAN, 2): [0.3, -171_600_000, -8.604, 1.234, 9.447],
    (EXPERIAN, 3): [1.3296064034337, 1.53020793691005, 1.25860760820654, 0.577941826923277, 0],
    (EXPERIAN, 4): [-0.497230561597463, 1.19543713038494, 0, 1.10489944079703, 0],
    (EXPERIAN, 5): [0, 0.413405586081532, 0, 0, 0.495061336952888, 0],
    (EXPERIAN, 6): [0, 5.836, 0, -8.909, 10.29, -8.579],
    (EXPERIAN, 7): [0, 0, 0, 0.2, 1.505],
    (EXPERIAN, 8): [0, 0, 0, 0, 0.3],
    (BASELINE, 1): [-10.2, 1.35, 5.013, 0, -10.53],
    (BASELINE, 2): [0.3, -171_600_000, -8.604, 1.234, 9.447],
    (BASELINE, 3): [-2.1679833, 0.87970868, 0.62850235, -0.33775758, 0],
    (BASELINE, 4): [0.34582123, -0.74040255, 0.02613274, -0.68076769, 0],
    (BASELINE, 5): [-0.02512923, -0.74816507, 0.70053282, -0.04550623, 0.00521251, 0],
    (BASELINE, 6): [0, 5.836, 0, -8.909, 10.29, -8.759],
    (BASELINE, 7): [0, 0, 0, 0.2, 1.505],
    (BASELINE, 8): [0, 0, 0, 0, 0.3],
    (CONSULTATION, 1): [-10.2, 1.31737, 5.013, 0.10051, -10.53],
    (CONSULTATION, 2): [0.3, 5_765_253, -8.604, 1.28645, 9.447],
    (CONSULTATION, 3): [-2.1679833, 0.87970868, log10(1.230297099), -0.33775758, 0],
    (CONSULTATION, 4): [-0.74040255, 0.02613274, -0.68076769, 0, log10(1.30836826)],
    (CONSULTATION, 5): [-0.02512923, -0.74816507, -0.04550623, 0, log10(13.74483782), log10(1.56358)],
    (CONSULTATION, 6): [0, 5.836, 0, -8.909, 10.29, -8.759],
    (CONSULTATION, 7): [0, 0, 0, 0.2, 1.505],
    (CONSULTATION, 8): [0, 0, 0, 0, 0.3],
}


@pytest.mark.parametrize(("model", "scorecard"), SUMS)
def test_a_company_scores_as_the_printed_scorecard_says(model, scorecard):
    result = scored(*COMPANIES[scorecard], model=model)

    parts = SUMS[model, scorecard]
    odds = exp(sum(parts))
    assert result.scorecard == scorecard
    assert [result.intercept, *(each.contribution for each in result.contributions)] == pytest.approx(
        parts, rel=1e-12
    )
    assert not any(each.replaced for each in result.contributions)
    assert result.probability == pytest.approx(
        MULTIPLIERS.get((model, scorecard), 1) * odds / (1 + odds), rel=1e-11, abs=0
    )


@pytest.mark.parametrize(("model", "scorecard"), REPLACEMENTS)
def test_what_is_unknown_takes_the_printed_replacement_value(model, scorecard):
    result = scored(employer(accounts(), parent="OVERSEAS", country="FR", scorecard=scorecard), model=model)

    assert [each.transformed for each in result.contributions] == pytest.approx(
        REPLACEMENTS[model, scorecard], rel=1e-12
    )
    assert all(each.replaced and each.raw is None for each in result.contributions)


def test_a_multiplier_cannot_take_a_score_above_one():
    assert scored(employer(small_accounts(total_assets=-1e9)), model=CONSULTATION).probability == 1
