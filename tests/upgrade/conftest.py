import shutil
import subprocess

import pytest

from tests.system.services import missing
from tests.upgrade.installs import RELEASE, TODAY


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """A folder of the release's code."""
    git = shutil.which("git") or missing("git on PATH")
    archive = subprocess.run([git, "archive", RELEASE], cwd=TODAY, capture_output=True)
    if archive.returncode:
        missing(f"the release, commit {RELEASE}. In a shallow clone, run `git fetch --unshallow`.")
    folder = tmp_path_factory.mktemp("release")
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder
