import pytest

from scoring.what_if.edited_balance import imbalances

#: With 50 of provisions.
FILED = {"total_assets": 1000, "current_liabilities": 300, "pension_deficit": 200, "shareholders_funds": 450}


@pytest.mark.parametrize(
    "edits",
    [
        {"pension_deficit": 300, "shareholders_funds": 350},
        {"pension_deficit": 100, "total_assets": 900},
        {"pension_deficit": -40, "total_assets": 1040, "shareholders_funds": 690},
    ],
)
def test_a_pension_deficit_that_moves_with_its_other_side_still_balances(edits):
    assert not list(imbalances(FILED, FILED | edits))


def test_a_pension_deficit_that_moves_alone_does_not():
    (message,) = imbalances(FILED, FILED | {"pension_deficit": 300})
    assert "100 below" in message
