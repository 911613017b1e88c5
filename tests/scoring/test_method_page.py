import re
from pathlib import Path

import scoring

PAGE = (Path(__file__).parents[2] / "docs" / "method.md").read_text(encoding="utf-8")


def test_the_manuals_example_prints_what_the_manual_says(capsys):
    code, output = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", PAGE, re.DOTALL).groups()
    exec(code, {})

    assert capsys.readouterr().out == output


def test_the_manual_names_everything_public():
    assert [name for name in scoring.__all__ if f"`{name}`" not in PAGE] == []
