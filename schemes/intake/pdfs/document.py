"""Opens a PDF within the limits, and draws its pages."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2 as pdfium
from PIL import Image
from pypdfium2 import raw

from schemes.intake import limits
from schemes.intake.filings.document import UnreadableError

#: In inches. Scanners often state a false size, so every page is drawn as if it were A4.
LONG_SIDE = 11.69
DAMAGED = "It is damaged, or is not a PDF, and cannot be opened. Get a fresh copy."
ENCRYPTED = "It is encrypted. Save a copy without the password, and upload that."


@contextmanager
def opened(content: bytes) -> Iterator[pdfium.PdfDocument]:
    try:
        document = pdfium.PdfDocument(content)
    except pdfium.PdfiumError as error:
        is_locked = error.err_code in {raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY}
        raise UnreadableError(ENCRYPTED if is_locked else DAMAGED) from error
    with closing(document):
        if len(document) > limits.MOST_PDF_PAGES:
            raise UnreadableError(
                f"It has {len(document):,} pages, and at most {limits.MOST_PDF_PAGES:,} are read."
            )
        try:
            yield document
        except pdfium.PdfiumError as error:
            raise UnreadableError(DAMAGED) from error


def drawn(document: pdfium.PdfDocument, number: int, dpi: int) -> Image.Image:
    """In grey. The size of what is drawn is fixed, but a page's images are unpacked whole to draw it."""
    with closing(document[number - 1]) as page:
        sizes = [image.get_px_size() for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE])]
        if (pixels := sum(width * height for width, height in sizes)) > limits.MOST_PDF_PIXELS:
            raise UnreadableError(
                f"Page {number} has {pixels:,} pixels, and at most {limits.MOST_PDF_PIXELS:,} are read. "
                "Scan it at 300 dpi."
            )
        with closing(page.render(scale=dpi * LONG_SIDE / max(*page.get_size(), 1), grayscale=True)) as bitmap:
            image: Image.Image = bitmap.to_pil().copy()
    return image
