"""The two passes over a PDF that are timed, each meant for a process of its own."""

import re
import resource
import time
from pathlib import Path
from typing import NamedTuple

from schemes.intake.batch import IntakeError
from schemes.intake.filings import Filing
from schemes.intake.pdfs.document import drawn, opened
from schemes.intake.pdfs.reader import read_pdf
from schemes.intake.pdfs.recognition import data_folder, tesserocr


class Pass(NamedTuple):
    filing: Filing | None
    pages: int
    #: Of processor time, which other work on the machine disturbs less than the clock.
    seconds: float
    megabytes: float


def read(path):
    start, totals = time.process_time(), [0]
    try:
        filing = read_pdf(path.name, path.read_bytes(), on_progress=lambda _, total: totals.append(total))
    except IntakeError:
        filing = None
    return Pass(filing, totals[-1], time.process_time() - start, _megabytes())


def plain(path):
    """Tesseract as it comes, on every page as one block."""
    start = time.process_time()
    engine = tesserocr.PyTessBaseAPI(path=str(data_folder()), psm=tesserocr.PSM.SINGLE_BLOCK)
    with opened(path.read_bytes()) as document:
        pages = len(document)
        for number in range(1, pages + 1):
            image = drawn(document, number, 300)
            engine.SetImageBytes(image.tobytes(), image.width, image.height, 1, image.width)
            engine.GetUTF8Text()
    return Pass(None, pages, time.process_time() - start, _megabytes())


def _megabytes():
    """Linux's other count of the peak is inherited from the parent. macOS has only that one, in bytes."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2
