import pytest

from schemes.intake.tables import TABLES
from schemes.intake.tables.headings import match, read_heading
from scoring.facts import FIGURES


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_name_and_alias_leads_to_its_own_column(table):
    for column in table.columns:
        for heading in (column.name, *column.aliases):
            assert match(table, [read_heading(heading)])[0] is column


def test_the_portals_labels_for_figures_are_headings():
    matched = match(TABLES["accounts"], [read_heading(label) for label in FIGURES.values()])
    assert [column.name for column in matched.values()] == list(FIGURES)
