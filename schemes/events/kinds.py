"""The rule file that grades each kind of event, and says why it matters."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from pydantic import PositiveInt, TypeAdapter

from scoring.rules.rule_files import Rules


class Kind(Rules):
    title: str
    severity: Literal["red", "amber", "note"]
    lasts_days: PositiveInt | None = None
    why: str
    #: What a trustee might ask.
    ask: str


KINDS: Mapping[str, Kind] = TypeAdapter(dict[str, Kind]).validate_python(
    tomllib.loads(Path(__file__).with_name("kinds.toml").read_text(encoding="utf-8"))
)
