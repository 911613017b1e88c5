import io
from datetime import date

import pytest
from openpyxl import load_workbook

from schemes.spreadsheets import Heading, Sheet, as_xlsx


@pytest.mark.parametrize(
    ("text", "height"),
    [
        ("Short", None),
        ("= long " * 9, 45),
        ("Two\nlines", 30),
        ("MARROWGATE WORKS LTD", 30),
        ("x" * 900, 409),
    ],
)
def test_a_row_wraps_if_its_text_would_be_cut_off(text, height):
    headings = [Heading("On"), Heading("Count"), Heading("Blank"), Heading("Working", 20)]
    content = as_xlsx(Sheet("Scores", headings, [(date(2024, 3, 31), 3, None, text)]))
    page = load_workbook(io.BytesIO(content))["Scores"]
    on, count, blank, working = page[2]
    assert page.row_dimensions[2].height == height
    assert (on.number_format, count.value, blank.value) == ("d mmm yyyy", 3, None)
    assert (working.value, working.data_type) == (text, "s")
    assert bool(working.alignment.wrap_text) == (count.alignment.vertical == "top") == bool(height)
