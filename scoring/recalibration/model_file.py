"""Writes a model as the TOML that `scoring.rules.score_models` reads."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from scoring.rules.rule_files import load_rules, rule_ids
from scoring.rules.score_models import Scales, ScoreModel


def as_toml(model: ScoreModel) -> str:
    """Whole, so that its scores do not move if the file that it came from is edited."""
    data = model.model_dump(mode="json", exclude_defaults=True, exclude={"id", "scorecards"})
    scales = model.scales
    if scales.id in rule_ids("scales") and load_rules(Scales, "scales", scales.id) == scales:
        data["scales"] = scales.id
    lines = list(_pairs(data))
    for number, scorecard in sorted(model.scorecards.items()):
        card = scorecard.model_dump(mode="json", exclude_defaults=True)
        terms = card.pop("terms")
        lines += ["", "", f"[scorecards.{number}]", *_pairs(card)]
        for term in terms:
            lines += ["", f"[[scorecards.{number}.terms]]", *_pairs(term)]
    return "\n".join([*lines, ""])


def _pairs(table: Mapping[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        yield f"{key if key.isidentifier() else _value(key)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_pairs(value))} }}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "\n".join(["[", *(f"    {_value(each)}," for each in value), "]"])
    # JSON writes strings, numbers, booleans and lists of them as TOML does.
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
