"""The folder that holds the database, the secret key, uploads and mail."""

import os
import secrets
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    chosen = os.environ.get("PORTAL_DATA_DIR")
    return Path(chosen).expanduser().absolute() if chosen else user_data_path("pension-portal")


def create(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)


@cache
def secret_key(folder: Path) -> str:
    """The key of this install, made on first use."""
    path = folder / "secret-key"
    if not path.exists():
        create(folder)
        # Linked into place whole, so that processes which start together all read the same key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()
