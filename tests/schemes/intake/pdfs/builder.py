"""One clean, made-up set of accounts, as a PDF with text and as a scan."""

from contextlib import closing
from datetime import date
from io import BytesIO

import pypdfium2 as pdfium
from PIL import Image

NUMBER = "01234567"
NAME = "Harbour Castings Limited"
PARENT = "Harbour Holdings plc"
PERIOD_START, PERIOD_END = date(2024, 1, 1), date(2024, 12, 31)
#: Each figure in thousands: this year's, and last year's.
_THOUSANDS = {
    "turnover": (48_210, 45_130),
    "other_income": (64, 41),
    "pre_tax_profit": (3_474, 2_861),
    "employee_remuneration": (11_420, 10_760),
    "cash": (2_940, 1_815),
    "debtors": (7_630, 7_120),
    "current_assets": (14_780, 12_905),
    "fixed_assets": (19_260, 18_470),
    "intangible_assets": (820, 910),
    "trade_creditors": (4_310, 3_980),
    "current_liabilities": (8_120, 7_460),
    "long_term_liabilities": (6_400, 7_000),
    "shareholders_funds": (19_520, 16_915),
    "retained_earnings": (18_520, 15_915),
    "capital_employed": (25_920, 23_915),
}
FIGURES = {name: both[0] * 1000.0 for name, both in _THOUSANDS.items()} | {"employees": 312.0}
PREVIOUS = {name: both[1] * 1000.0 for name, both in _THOUSANDS.items()} | {"employees": 298.0}

#: A line is a label, then whatever stands in the columns, parted by bars.
COVER = f"""{NAME}
Annual report and financial statements
For the year ended 31 December 2024
Registered number {NUMBER}
Registered in England and Wales"""
INCOME = f"""{NAME}
Profit and loss account
For the year ended 31 December 2024
|2024|2023
|£'000|£'000
Turnover|48,210|45,130
Cost of sales|(36,150)|(34,270)
Gross profit|12,060|10,860
Administrative expenses|(8,230)|(7,590)
Operating profit|3,830|3,270
Interest receivable|64|41
Interest payable|(420)|(450)
Profit before taxation|3,474|2,861
Tax on profit|(869)|(672)
Profit for the financial year|2,605|2,189"""
SHEET = f"""{NAME}
Balance sheet
As at 31 December 2024
|2024|2023
|£'000|£'000
Fixed assets
Intangible assets|820|910
Tangible assets|18,440|17,560
|19,260|18,470
Current assets
Stocks|4,210|3,970
Debtors|7,630|7,120
Cash at bank and in hand|2,940|1,815
|14,780|12,905
Creditors: amounts falling due within one year|(8,120)|(7,460)
Net current assets|6,660|5,445
Total assets less current liabilities|25,920|23,915
Creditors: amounts falling due after more than one year|(6,400)|(7,000)
Net assets|19,520|16,915
Capital and reserves
Called up share capital|1,000|1,000
Profit and loss account|18,520|15,915
Shareholders' funds|19,520|16,915"""
NOTES = f"""{NAME}
Notes to the financial statements
1. Going concern
The accounts are prepared on the going concern basis.
2. Staff costs
|2024|2023
|£'000|£'000
Wages and salaries|9,840|9,290
Social security costs|1,030|960
Other pension costs|550|510
|11,420|10,760
The average number of employees during the year was as follows:
|2024|2023
|Number|Number
Production|247|236
Administration|65|62
|312|298
3. Creditors: amounts falling due within one year
|2024|2023
|£'000|£'000
Trade creditors|4,310|3,980
Other creditors|1,560|1,420
Accruals|2,250|2,060
|8,120|7,460
4. Ultimate parent company
The ultimate parent company is {PARENT}."""
PAGES = (COVER, INCOME, SHEET, NOTES)

_SIZE = 10
_COLUMNS = (440, 520)
#: Helvetica's widths in thousandths of its size, for setting figures flush right. Digits are 556.
_WIDTHS = {",": 278, "(": 333, ")": 333, "'": 191, "-": 333, "N": 722, "m": 833, "r": 333}


def pages_with(*changes: tuple[str, str]) -> tuple[str, ...]:
    """The clean set, with each piece of text replaced wherever it stands."""
    pages: tuple[str, ...] = PAGES
    for old, new in changes:
        assert any(old in page for page in pages), old
        pages = tuple(page.replace(old, new) for page in pages)
    return pages


def text_pdf(pages: tuple[str, ...] = PAGES, *, sideways: bool = False, encrypted: bool = False) -> bytes:
    turn, size = (b"0 1 -1 0 842 0 cm ", b"842 595") if sideways else (b"", b"595 842")
    return _document([turn + _stream(page) for page in pages], size, encrypted)


def scan(
    pages: tuple[str, ...] = PAGES,
    *,
    degrees: float = 0,
    dpi: int = 200,
    hidden_text: tuple[str, ...] | None = None,
) -> bytes:
    """Images alone, turned anticlockwise. `hidden_text` is laid over them as recognition software does."""
    images = []
    with closing(pdfium.PdfDocument(text_pdf(pages))) as document:
        for page in document:
            image = page.render(scale=dpi / 72, grayscale=True).to_pil()
            image = image.rotate(degrees, Image.Resampling.BICUBIC, expand=degrees % 90 == 0, fillcolor=255)
            images.append(image.convert("1", dither=Image.Dither.NONE))
    saved = BytesIO()
    images[0].save(saved, "PDF", save_all=True, append_images=images[1:], resolution=dpi)
    return _overlaid(saved.getvalue(), hidden_text) if hidden_text else saved.getvalue()


def _overlaid(content: bytes, pages: tuple[str, ...]) -> bytes:
    hidden = _document([b"3 Tr " + _stream(page) for page in pages], b"595 842", False)
    saved = BytesIO()
    with closing(pdfium.PdfDocument(content)) as document, closing(pdfium.PdfDocument(hidden)) as words:
        for index, page in enumerate(document):
            page.insert_obj(words.page_as_xobject(index, document).as_pageobject())
            page.gen_content()
        document.save(saved)
    return saved.getvalue()


def _stream(page: str) -> bytes:
    shown = []
    for index, line in enumerate(page.splitlines()):
        label, *amounts = line.split("|")
        widths = [sum(_WIDTHS.get(letter, 556) for letter in text) * _SIZE / 1000 for text in amounts]
        lefts = [right - width for right, width in zip(_COLUMNS, widths, strict=False)]
        for left, text in zip([60, *lefts], [label, *amounts], strict=True):
            escaped = text.replace("(", r"\(").replace(")", r"\)")
            shown.append(f"BT /F1 {_SIZE} Tf {left:.1f} {780 - 20 * index} Td ({escaped}) Tj ET")
    return "\n".join(shown).encode("cp1252")


def _document(streams: list[bytes], size: bytes, encrypted: bool) -> bytes:
    kids = b" ".join(b"%d 0 R" % (4 + 2 * index) for index in range(len(streams)))
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [%s] /Count %d >>" % (kids, len(streams)),
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ]
    for stream in streams:
        objects.append(
            b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 %s] /Resources << /Font << /F1 3 0 R >> >> "
            b"/Contents %d 0 R >>" % (size, len(objects) + 2)
        )
        objects.append(b"<< /Length %d >>\nstream\n%s\nendstream" % (len(stream), stream))
    lock = b""
    if encrypted:
        # No password fits these keys, which is all that a reader without one can tell.
        objects.append(b"<< /Filter /Standard /V 1 /R 2 /P -4 /O <%s> /U <%s> >>" % (b"ab" * 32, b"cd" * 32))
        lock = b"/Encrypt %d 0 R /ID [<00> <00>] " % len(objects)
    body, table = b"%PDF-1.4\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, each in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%s\nendobj\n" % (number, each)
    trailer = b"trailer\n<< /Size %d /Root 1 0 R %s>>\n" % (len(objects) + 1, lock)
    return body + table + trailer + b"startxref\n%d\n%%%%EOF\n" % len(body)
