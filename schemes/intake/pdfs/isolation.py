"""Reads a PDF in a child process, so that no file can crash, stall or bloat the process that asked."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from schemes.intake import limits
from schemes.intake.batch import refusal
from schemes.intake.filings import Filing

CHILD = "schemes.intake.pdfs.child"
#: The child needs none of the portal's secrets, and is given no others.
_INHERITED = ("PATH", "HOME", "LANG", "LC_", "TMPDIR", "PYTHON", "OPENBLAS_", "LD_", "DYLD_")
_ONE_CORE = {"OMP_THREAD_LIMIT": "1", "OPENBLAS_NUM_THREADS": "1"}


class Request(BaseModel):
    """The child's first line of input. The file follows it."""

    name: str
    reference: str | None
    size: int
    most_memory: int


class Report(BaseModel):
    """A line of the child's output. As JSON, so that a child misled by a file can only say things."""

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    pages: tuple[int, int] | None = None
    filing: Filing | None = None
    refusal: str | None = None


def read_pdf_apart(
    name: str,
    content: bytes,
    reference: str | None = None,
    on_progress: Callable[[int, int], None] | None = None,
) -> Filing:
    """Raises IntakeError, with the cause, for a PDF that cannot be read."""
    request = Request(name=name, reference=reference, size=len(content), most_memory=limits.MOST_PDF_MEMORY)
    is_too_slow, last = threading.Event(), Report()
    with _start() as child:
        assert child.stdin is not None
        assert child.stdout is not None

        def give_up() -> None:
            is_too_slow.set()
            child.kill()

        timer = threading.Timer(limits.LONGEST_PDF_SECONDS, give_up)
        timer.daemon = True
        timer.start()
        try:
            # Its input stays open. The child ends when that closes, as it does if we are killed.
            with suppress(BrokenPipeError, ValidationError):
                child.stdin.write(request.model_dump_json().encode() + b"\n" + content)
                child.stdin.flush()
                for line in child.stdout:
                    last = Report.model_validate_json(line)
                    if last.pages and on_progress:
                        on_progress(*last.pages)
        finally:
            timer.cancel()
            child.kill()
            with suppress(BrokenPipeError):
                child.stdin.close()
    if last.filing:
        return last.filing
    if is_too_slow.is_set():
        raise refusal(name, f"Reading this PDF was stopped after {limits.LONGEST_PDF_SECONDS // 60} minutes.")
    raise refusal(name, last.refusal or "This PDF could not be read: it may be damaged, or too complex.")


def _start() -> "subprocess.Popen[bytes]":
    inherited = {name: value for name, value in os.environ.items() if name.startswith(_INHERITED)}
    roots = filter(None, [str(Path(__file__).resolve().parents[3]), inherited.get("PYTHONPATH")])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", CHILD],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=inherited | _ONE_CORE | {"PYTHONPATH": os.pathsep.join(roots)},
        start_new_session=True,  # Ctrl-C is for the parent, whose end is the child's.
    )
