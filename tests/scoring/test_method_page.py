import re
from pathlib import Path

import scoring

PAGE = (Path(__file__).parents[2] / "docs" / "method.md").read_text(encoding="utf-8")


def test_the_manuals_example_prints_what_the_manual_says(capsys):
    code, output = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", PAGE, re.DOTALL).groups()
    exec(code, {})

    assert capsys.readouterr().out == output


def test_the_library_exports_just_what_the_manual_promises():
    first_cells = re.findall(r"^\| (`.*?) \|", PAGE.partition("## Using the library")[2], re.MULTILINE)

    assert sorted(re.findall(r"`(\w+)`", " ".join(first_cells))) == sorted(scoring.__all__)
