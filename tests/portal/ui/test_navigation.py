import re

import pytest
from django.urls import reverse


@pytest.mark.parametrize(
    ("route", "section"),
    [("upload", "Staff"), ("reviews", "Staff"), ("people", "Staff"), ("outbox", "Staff"), ("cases", "Cases")],
)
def test_the_masthead_marks_the_section_that_a_page_is_in(as_, route, section):
    masthead = as_("admin").get(reverse(route)).text.partition("</header>")[0]

    assert re.findall(r'aria-current="page">(\w+)', masthead) == [section]
