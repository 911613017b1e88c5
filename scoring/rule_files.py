"""Reading and checking the TOML files that hold the rules."""

import tomllib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from scoring.errors import RulesError

DATA = Path(__file__).parent / "data"


class Rules(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


R = TypeVar("R", bound=Rules)


def rule_ids(folder: str) -> list[str]:
    return sorted(path.stem for path in (DATA / folder).glob("*.toml"))


def load_rules(kind: type[R], folder: str, rule_id: str) -> R:
    """The rules called `rule_id`. An id that is not known is an error, never the nearest one."""
    known = rule_ids(folder)
    if rule_id not in known:
        raise RulesError(f"{rule_id!r} is not one of the {folder.replace('_', ' ')}: {', '.join(known)}.")
    return read_rules(kind, DATA / folder / f"{rule_id}.toml")


def read_rules(kind: type[R], path: Path) -> R:
    try:
        data: dict[str, Any] = tomllib.loads(path.read_text(encoding="utf-8"))
        return kind.model_validate({**data, "id": path.stem})
    except (OSError, UnicodeError, tomllib.TOMLDecodeError) as error:
        raise RulesError(f"{path.name}: {error}") from error
    except ValidationError as error:
        causes = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors())
        raise RulesError(f"{path.name}: {'; '.join(causes)}") from error
