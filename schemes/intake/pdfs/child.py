"""The process that reads one PDF. `isolation` starts it."""

import os
import resource
import sys
import threading
from contextlib import suppress

from schemes.intake.batch import IntakeError
from schemes.intake.limits import MB
from schemes.intake.pdfs.isolation import Report, Request


def main() -> None:
    # A library that prints must not garble the reports.
    reports = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)

    def report(line: Report) -> None:
        print(line.model_dump_json(exclude_defaults=True), file=reports, flush=True)

    request = Request.model_validate_json(sys.stdin.buffer.readline())
    content = sys.stdin.buffer.read(request.size)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    os.nice(10)  # Scoring, mail and pages come first.
    with suppress(ValueError, OSError):  # macOS has no such limit.
        resource.setrlimit(resource.RLIMIT_DATA, (request.most_memory, request.most_memory))
    try:
        from schemes.intake.pdfs.reader import read_pdf  # Only here: it loads the OCR engine.

        filing = read_pdf(
            request.name, content, request.reference, lambda *pages: report(Report(pages=pages))
        )
        report(Report(filing=filing))
    except IntakeError as error:
        report(Report(refusal=error.problems[0].message))
    except MemoryError:
        report(
            Report(refusal=f"Reading this PDF needs more than {request.most_memory // MB:,} MB of memory.")
        )


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    main()
