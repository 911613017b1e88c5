from dataclasses import replace
from datetime import date

import pytest

from scoring import Accounts, Charge, Entity, Population, Rating, load_model, model_ids, score
from scoring.explanation.why_changed import explain_change

FIGURES = {
    "turnover": 20e6,
    "pre_tax_profit": 1.5e6,
    "employees": 100,
    "cash": 2e6,
    "total_assets": 14e6,
    "trade_creditors": 1e6,
    "current_liabilities": 4e6,
    "shareholders_funds": 9e6,
}
ON = date(2025, 6, 30)


def firm(reference="A", year=2023, consolidated=False, facts=None, **figures):
    accounts = Accounts(
        period_start=date(year, 1, 1),
        period_end=date(year, 12, 31),
        filed_on=date(year + 1, 3, 1),
        figures=FIGURES | figures,
        consolidated=consolidated,
    )
    return Entity(reference=reference, accounts=(accounts,), **facts or {})


def scored(*entities, model="dnb-consultation", on=ON):
    return score(Population(entities), "A", load_model(model), on)


@pytest.mark.parametrize("model", model_ids())
def test_the_shares_add_up_to_the_whole_move(model):
    before = scored(firm(), model=model)
    after = scored(firm(year=2024, cash=9e6, pre_tax_profit=-1e6, trade_creditors=None), model=model)

    shares = explain_change(before, after).shares

    assert sum(share.amount for share in shares) == pytest.approx(after.probability - before.probability)
    assert {share.after.variable: share.amount > 0 for share in shares}.items() >= {
        ("cash", False),
        ("pre_tax_profit", True),
    }


def test_a_ratio_names_the_figures_behind_it():
    sentences = explain_change(scored(firm()), scored(firm(year=2024, trade_creditors=3e6))).sentences()

    assert sentences == [
        "Its accounts to 31 December 2024 now count.",
        "Creditor days went from 18.2 days to 54.8 days (trade creditors from £1,000,000 to £3,000,000), "
        "which raised the risk.",
    ]


def test_a_move_that_comes_from_the_parent_names_the_parents_figures():
    child = firm(facts={"parent": "P"})
    before = scored(child, firm("P", consolidated=True))
    after = scored(child, firm("P", consolidated=True, pre_tax_profit=-5e6))

    cause, sentence = explain_change(before, after).sentences()

    assert cause == "We corrected our record of its parent's accounts to 31 December 2023."
    assert sentence.startswith("Parent strength went from")
    assert "Profit before tax went from £1,500,000 to -£5,000,000" in sentence


def test_a_change_of_scorecard_is_told_instead_of_shares():
    explanation = explain_change(scored(firm()), scored(firm(turnover=40e6)))

    assert explanation.shares == ()
    assert "moved from scorecard 2 to scorecard 1" in explanation.events[1]
    assert "turnover from £20,000,000 to £40,000,000" in explanation.events[2]


def test_a_downgrade_and_an_insolvency_are_told():
    rated = Entity(reference="A", ratings=(Rating(agency="sp", rating="A"),))
    downgraded = replace(rated, ratings=(Rating(agency="sp", rating="BB"),))

    assert explain_change(scored(rated), scored(downgraded)).events == ("Its rating went from A to BB.",)
    assert explain_change(scored(rated), scored(replace(rated, insolvent_on=ON))).events == (
        "It became insolvent on 30 June 2025.",
    )


def test_an_ageing_charge_is_drift_and_a_new_one_is_not():
    def with_charges(*dates, on=ON):
        charges = tuple(Charge(created_on=each) for each in dates)
        return scored(
            firm(facts={"parent": "P", "charges": charges}), firm("P"), model="experian-2019", on=on
        )

    old = date(2022, 1, 1)

    assert explain_change(with_charges(old), with_charges(old, on=date(2025, 7, 31))).is_drift
    assert not explain_change(with_charges(old), with_charges(old, date(2025, 6, 1))).is_drift


@pytest.mark.parametrize(
    ("own", "sisters", "is_named"),
    [({}, {"pre_tax_profit": -9e6}, True), ({"cash": 1}, {"cash": 1}, True), ({"cash": 1}, {}, False)],
)
def test_a_sisters_figures_are_a_cause_only_when_they_moved(own, sisters, is_named):
    def group(own, sisters):
        facts = {"parent": "P"}
        return scored(firm(facts=facts, **own), firm("S", facts=facts, **sisters), Entity(reference="P"))

    events = explain_change(group({}, {}), group(own, sisters)).events

    assert any("the other companies in that sum have changed" in each for each in events) == is_named
    assert len(events) == bool(own) + is_named


def with_columns(entity, **columns):
    return replace(entity, accounts=(replace(entity.accounts[0], **columns),))


def test_new_accounts_that_are_a_correction_are_said_to_be_both():
    after = with_columns(firm(year=2024), source="correction")

    assert explain_change(scored(firm()), scored(after)).events == (
        "Its accounts to 31 December 2024 now count.",
        "We corrected our record of its accounts to 31 December 2024.",
    )


def test_a_figure_that_the_accounts_do_not_show_is_said_to_be_scaled():
    half = with_columns(firm(year=2024, turnover=12e6, cash=1e6), period_start=date(2024, 7, 3))

    told = " ".join(explain_change(scored(firm()), scored(half)).sentences(9))

    assert "from £1,500,000 to £3,000,000 (scaled to a year)," in told
    assert "turnover from £20,000,000 to £24,000,000 scaled to a year" in told
    assert "from £2,000,000 to £1,000,000, which" in told
