"""Candidate model files, which are kept beside the operator's own and used only when asked for."""

import re
from pathlib import Path

from django.conf import settings

from scoring import RulesError, model_ids
from scoring.recalibration.model_file import as_toml
from scoring.rules.score_models import ScoreModel


def check_id(model_id: str) -> None:
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,63}", model_id):
        raise RulesError(
            f"{model_id!r} cannot be a model's id. Give --id up to 64 small letters, digits and hyphens."
        )
    if model_id in model_ids():
        raise RulesError(f"There is already a model called {model_id}. Give the candidate another --id.")
    if model_id == settings.SCORE_MODEL:
        raise RulesError(f"PORTAL_SCORE_MODEL is {model_id}, so it would go live. Give it another --id.")


def save_candidate(model: ScoreModel) -> Path:
    check_id(model.id)
    path: Path = settings.DATA_DIR / "models" / f"{model.id}.toml"
    text = as_toml(model)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        if not isinstance(error, FileExistsError) and path.is_file():
            path.unlink()
        raise RulesError(f"{path} cannot be written. {error.strerror}.") from error
    return path
