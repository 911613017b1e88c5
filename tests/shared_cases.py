"""Reference cases that are kept beside the checkout, because they are not ours to publish."""

from pathlib import Path

import pytest

CASES = Path(__file__).resolve().parents[2] / "shared" / "cases"

needs_shared_cases = pytest.mark.skipif(
    not CASES.is_dir(), reason="the reference cases are not beside this checkout, in ../shared/cases"
)
