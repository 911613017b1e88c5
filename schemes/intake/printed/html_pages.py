"""Lays an HTML document out as pages of rows, roughly as a browser would."""

from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from schemes.intake.printed.html_grid import Placed, place_cells
from schemes.intake.printed.page import LONGEST_TEXT, MOST_ROWS, Cell, Page, Row
from schemes.intake.printed.styles import Style, Styles, length, tag_of

PAGE_WIDTH = 500.0
CHARACTER = 4.5
#: Positioned text is on one row when its tops are this near, in points.
SAME_ROW = 3.5
DEEPEST = 120
MOST_ELEMENTS = 2_000_000
UNSEEN = {"", "head", "header", "style", "script", "title", "hidden", "template", "noscript"}
BLOCKS = {"div", "p", "li", "ul", "ol", "dl", "dt", "dd", "hr", "br", "section", "article", "center", "body"}
BLOCKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "caption", "blockquote", "footer", "tr"}
BREAKS = {"always", "page", "left", "right"}
INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\ufeff\xad"))

#: None stands for a page break.
Rows = list[list[Cell] | None]


@dataclass
class _Flow:
    """The text of one box, as it is gathered."""

    left: float
    right: float
    align: str
    rows: Rows = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)
    #: The top and the cells of whatever stands at a stated place.
    positioned: list[tuple[float, list[Cell]]] = field(default_factory=list)
    has_table: bool = False

    def end_line(self) -> None:
        # A tab stands for a spacer, with which converted PDFs keep a row's columns apart.
        parts = [" ".join(part.split()) for part in "".join(self.pieces).translate(INVISIBLE).split("\t")]
        self.pieces = []
        cells: list[Cell] = []
        for part in filter(None, parts):
            start = cells[-1].right + 4 * CHARACTER if cells else self.left
            cells.append(Cell(part[:LONGEST_TEXT], start, start + len(part) * CHARACTER))
        if len(cells) == 1:
            cells = [self._aligned(cells[0].text)]
        if cells:
            self.rows.append(cells)

    def settle(self) -> None:
        self.end_line()
        top, row = float("-inf"), list[Cell]()
        for place, cells in sorted(self.positioned, key=lambda item: item[0]):
            if place - top > SAME_ROW:
                top, row = place, []
                self.rows.append(row)
            row += cells
        self.positioned = []

    def _aligned(self, text: str) -> Cell:
        width = min(len(text) * CHARACTER, self.right - self.left)
        if self.align == "center":
            start = (self.left + self.right - width) / 2
        else:
            start = self.right - width if self.align in {"right", "end"} else self.left
        return Cell(text, start, start + width)


def pages_from_html(root: Element) -> list[Page]:
    flow = _Flow(0, PAGE_WIDTH, "")
    _Layout(root).fill(root, flow, 0)
    flow.settle()
    pages: list[list[Row]] = [[]]
    # More rows than are read, so that the reader can tell that the document was cut short.
    for cells in flow.rows[: 2 * MOST_ROWS + 1]:
        if cells is None:
            pages.append([])
        else:
            pages[-1].append(Row(tuple(sorted(cells, key=lambda cell: cell.left))))
    return [Page(number, tuple(rows)) for number, rows in enumerate(filter(None, pages), 1)]


class _Layout:
    def __init__(self, root: Element) -> None:
        self._styles = Styles(root)
        self._room = MOST_ELEMENTS

    def seen(self, element: Element) -> Style | None:
        self._room -= 1
        tag = tag_of(element)
        is_html_header = tag == "header" and "inlineXBRL" not in element.tag and "ix:" not in element.tag
        if self._room < 0 or (tag in UNSEEN and not is_html_header) or "hidden" in element.attrib:
            return None
        style = self._styles.of(element)
        return None if style.get("display") == "none" or style.get("visibility") == "hidden" else style

    def fill(self, element: Element, flow: _Flow, depth: int) -> None:
        flow.pieces.append((element.text or "").replace("\t", " "))
        for child in element:
            if depth < DEEPEST and (style := self.seen(child)) is not None:
                self._place(child, style, flow, depth + 1)
            flow.pieces.append((child.tail or "").replace("\t", " "))

    def _place(self, element: Element, style: Style, flow: _Flow, depth: int) -> None:
        tag = tag_of(element)
        _break_page(style, "before", flow)
        if style.get("position") == "absolute" and ("top" in style or "bottom" in style):
            self._position(element, style, flow, depth)
        elif tag == "table":
            flow.end_line()
            self._table(element, flow, depth)
        elif (tag in BLOCKS and "inline" not in style.get("display", "")) or style.get("display") == "block":
            flow.end_line()
            inner = _Flow(flow.left, flow.right, style.get("text-align", flow.align))
            self.fill(element, inner, depth)
            # Places are measured from the nearest box that is itself positioned.
            if style.get("position") in {"relative", "absolute"} or None in inner.rows:
                inner.settle()
            inner.end_line()
            flow.rows += inner.rows
            flow.positioned += inner.positioned
            flow.has_table |= inner.has_table
        elif tag == "sup":
            # A footnote's mark would otherwise become the last digit of a figure.
            text = "".join(element.itertext())
            flow.pieces.append("" if len(text.strip()) <= 3 and not text.strip().isalpha() else text)
        else:
            is_spacer = not len(element) and not (element.text or "").strip()
            if is_spacer and (length(style.get("width"), 0) or 0) > 3 * CHARACTER:
                flow.pieces.append("\t")
            self.fill(element, flow, depth)
        _break_page(style, "after", flow)

    def _position(self, element: Element, style: Style, flow: _Flow, depth: int) -> None:
        whole = flow.right - flow.left
        left = flow.left + (length(style.get("left"), whole) or 0)
        width = length(style.get("width"), whole)
        inner = _Flow(left, left + (width or PAGE_WIDTH), style.get("text-align", "") if width else "")
        self.fill(element, inner, depth)
        inner.settle()
        top = length(style.get("top"), 800)
        top = -(length(style.get("bottom"), 800) or 0) if top is None else top
        rows = [row for row in inner.rows if row]
        if inner.has_table or len(rows) > 6:
            flow.settle()
            flow.rows += inner.rows
        else:
            flow.positioned += [(top + index * 11, row) for index, row in enumerate(rows)]

    def _table(self, table: Element, flow: _Flow, depth: int) -> None:
        flow.has_table = True
        for caption in table:
            if tag_of(caption) == "caption" and (style := self.seen(caption)) is not None:
                self._place(caption, style, flow, depth + 1)
        for style, cells in place_cells(table, flow.left, flow.right, self.seen):
            _break_page(style, "before", flow)
            flow.rows += _side_by_side([self._cell(cell, style, depth) for cell in cells])
            _break_page(style, "after", flow)

    def _cell(self, cell: Placed, row_style: Style, depth: int) -> _Flow:
        align = cell.style.get("text-align") or row_style.get("text-align", "")
        flow = _Flow(cell.left, cell.right, align)
        self.fill(cell.element, flow, depth + 1)
        flow.settle()
        if not align and not flow.has_table and cell.left > PAGE_WIDTH / 4:
            # Columns are seldom left unaligned, so a rule that was passed over will have set them right.
            flow.rows = [[_to_the_right(row[0], cell)] if row and len(row) == 1 else row for row in flow.rows]
        return flow


def _to_the_right(text: Cell, cell: Placed) -> Cell:
    shift = cell.right - text.right if text.left == cell.left else 0
    return replace(text, left=text.left + shift, right=text.right + shift)


def _break_page(style: Style, side: str, flow: _Flow) -> None:
    if style.get(f"page-break-{side}") in BREAKS or style.get(f"break-{side}") in BREAKS:
        flow.settle()
        flow.rows.append(None)


def _side_by_side(flows: list[_Flow]) -> Rows:
    filled = [flow for flow in flows if flow.rows]
    if len(filled) == 1 or any(flow.has_table and len(flow.rows) > 1 for flow in filled):
        return [row for flow in filled for row in flow.rows]
    stacks = [[row for row in flow.rows if row] for flow in filled]
    # A cell's lines end level with its neighbours', as a wrapped label ends beside its figures.
    height = max(map(len, stacks), default=0)
    return [
        [cell for stack in stacks if len(stack) >= above for cell in stack[-above]]
        for above in range(height, 0, -1)
    ]
