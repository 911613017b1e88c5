"""Reading and checking the TOML files that hold the rules."""

import tomllib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from scoring.errors import RulesError

DATA = Path(__file__).parents[1] / "data"
_folders = [DATA]


class Rules(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


R = TypeVar("R", bound=Rules)


def use_rules_in(folder: Path) -> None:
    """Looks for further rule files under this folder's `models`, `levy_years` and `scales`."""
    _folders[1:] = [folder]


def rule_ids(kind: str) -> list[str]:
    return sorted({path.stem for path in _paths(kind)})


def built_in_ids(kind: str) -> list[str]:
    return sorted(path.stem for path in (DATA / kind).glob("*.toml"))


def load_rules(rules: type[R], kind: str, rule_id: str) -> R:
    """The rules called `rule_id`. An id that is not known is an error, never the nearest one."""
    return read_rules(rules, _path(kind, rule_id), kind)


def read_rules(rules: type[R], path: Path, kind: str = "models") -> R:
    try:
        return rules.model_validate({**_read(path, kind, ()), "id": path.stem})
    except ValidationError as error:
        causes = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}".lstrip(": ") for each in error.errors())
        raise RulesError(f"{path.name}: {'; '.join(causes)}") from error


def _read(path: Path, kind: str, heirs: tuple[Path, ...]) -> dict[str, Any]:
    """A file that is `based_on` another takes from it each top-level key that it does not give itself."""
    if path in heirs:
        raise RulesError(f"{path.name} is based on itself.")
    try:
        data: dict[str, Any] = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, UnicodeError, tomllib.TOMLDecodeError) as error:
        raise RulesError(f"{path.name}: {error}") from error
    if (base := data.pop("based_on", None)) is None:
        return data
    try:
        inherited = _read(_path(kind, str(base)), kind, (*heirs, path))
    except RulesError as error:
        raise RulesError(f"{path.name}: based_on: {error}") from error
    is_same_year = data.get("starts") == inherited.get("starts")
    left_behind = _NOT_INHERITED if is_same_year else (*_NOT_INHERITED, *_OF_ONE_YEAR)
    return {key: value for key, value in inherited.items() if key not in left_behind} | data


#: These are true only of the file that gives them.
_NOT_INHERITED = ("name", "description", "starts", "deadlines", "medians")
#: These pass only to another version of the same levy year.
_OF_ONE_YEAR = ("months", "transition")


def _paths(kind: str) -> list[Path]:
    return [path for folder in _folders for path in (folder / kind).glob("[!.]*.toml")]


def _path(kind: str, rule_id: str) -> Path:
    """The built-in file comes first, so that nothing can pass for a published model or year."""
    for path in _paths(kind):
        if path.stem == rule_id:
            return path
    raise RulesError(f"{rule_id!r} is not one of the {kind.replace('_', ' ')}: {', '.join(rule_ids(kind))}.")


def shadowed() -> list[Path]:
    """The operator's files that are ignored, because a built-in one has their name."""
    return [
        path
        for folder in _folders[1:]
        for path in folder.glob("*/*.toml")
        if (DATA / path.parent.name / path.name).exists()
    ]
