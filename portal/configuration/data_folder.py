"""The folder that holds the database, the secret key, uploads and mail."""

import os
import secrets
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_data_path

from portal.configuration import environment

HOST = "127.0.0.1"
DEFAULT_PORT = 8000

_ADDRESS = "address"
_DEMO_PASSWORD = "demo-password"
#: Without the characters that are mistaken for each other when typed from a screen.
_LEGIBLE = "abcdefghjkmnpqrstuvwxyz23456789"


def data_folder() -> Path:
    chosen = environment.text("PORTAL_DATA_DIR")
    try:
        return Path(chosen).expanduser().absolute() if chosen else user_data_path("pension-portal")
    except RuntimeError:
        environment.refuse("PORTAL_DATA_DIR", "be a folder's full path")


def demo_folder() -> Path:
    """Inside the data folder, unless that is already the demo's."""
    folder = data_folder()
    return folder if (folder / _DEMO_PASSWORD).exists() else folder / "demo"


def create(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)


@cache
def secret_key(folder: Path) -> str:
    """The key of this install, made on first use."""
    return _keep_first(folder / "secret-key", secrets.token_urlsafe(50))


def demo_password(folder: Path) -> str:
    """The password that this install's demo accounts start with, made on first use."""
    groups = ("".join(secrets.choice(_LEGIBLE) for _ in range(4)) for _ in range(4))
    return _keep_first(folder / _DEMO_PASSWORD, "-".join(groups))


def last_address(folder: Path) -> str:
    """Where `serve` last listened, so that other commands make links that work."""
    try:
        recorded = (folder / _ADDRESS).read_text().strip()
    except OSError:
        recorded = ""
    return recorded or f"http://{HOST}:{DEFAULT_PORT}"


def record_address(folder: Path, address: str) -> None:
    (folder / _ADDRESS).write_text(address)


def _keep_first(path: Path, secret: str) -> str:
    if not path.exists():
        create(path.parent)
        # Linked into place whole, so that processes which start together all read the same secret.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secret)
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()
