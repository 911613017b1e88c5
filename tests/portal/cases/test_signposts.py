import re
from pathlib import Path

from portal.ui.tabs import TABS

NAMED_TAB = re.compile(r"\b(?:[Tt]he|[Ii]ts|'s) \[?\**([A-Z][a-z]+(?: [a-z]+){0,2}?)\**(?:\]\(\S+\))? tab\b")


def test_every_tab_that_a_page_or_the_manual_points_to_exists():
    root = Path(__file__).parents[3]
    files = (
        each for kind in ("templates/**/*.*", "docs/**/*.md", "portal/**/*.py") for each in root.glob(kind)
    )
    named = {name for each in files for name in NAMED_TAB.findall(" ".join(each.read_text().split()))}

    assert "Summary" in named
    assert named <= {label for family in TABS.values() for label in family}
