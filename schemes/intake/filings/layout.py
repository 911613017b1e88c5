"""What a reader of an inline XBRL report sees, and how each tagged amount is shown."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

UNSEEN = frozenset({"head", "header", "style", "script", "exclude"})
BLOCKS = frozenset({"p", "div", "td", "th", "tr", "li", "br", "h1", "h2", "h3", "h4", "h5", "h6"})
WORD = re.compile(r"[^\W\d_]{3}")
#: A bracket or a minus sign just before an amount. A dash that stands apart may be another column's nil.
NEGATIVE = re.compile(r"(?:\(\s*[£$€]?\s*|[-\N{MINUS SIGN}\N{EN DASH}][£$€]?)$")
AMOUNT = re.compile(r"\d[\d,.]{2}")
LONGEST_LABEL = 160


@dataclass(frozen=True, slots=True)
class Shown:
    label: str = ""
    is_negative: bool = False
    #: Counts the labels, so that amounts on one line share it.
    line: int = 0


@dataclass(slots=True)
class Layout:
    #: Each run of text between two tags.
    runs: list[str] = field(default_factory=list)
    #: The same text by block, so that words which styling has split are whole.
    paragraphs: list[str] = field(default_factory=list)
    shown: dict[Element, Shown] = field(default_factory=dict)


def local_name(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2].strip()


def lay_out(pages: Iterable[Element]) -> Layout:
    layout = Layout()
    block: list[str] = []
    label, line, before, is_tagged = "", 0, "", False
    for item in (item for page in pages for item in _walk(page)):
        if isinstance(item, Element):
            text = " ".join("".join(block).split())
            if WORD.search(text):
                label, line = text, line + 1
            is_negative = bool(NEGATIVE.search(before))
            layout.shown[item] = Shown(label if len(label) <= LONGEST_LABEL else "", is_negative, line)
            layout.paragraphs += [text] if text else []
            block, is_tagged = [], True
        elif isinstance(item, str):
            block.append(item)
            before = (before + item).replace("\n", " ")[-40:] if item.strip() else before + " "
            if run := " ".join(item.split()):
                layout.runs.append(run)
        else:
            if text := " ".join("".join(block).split()):
                layout.paragraphs.append(text)
                if WORD.search(text):
                    label, line = text, line + 1
                elif not is_tagged and AMOUNT.search(text):
                    label = ""  # It was that of an amount with no tag.
            block, before, is_tagged = [], before + " ", False
            label = "" if item.is_row else label
    return layout


@dataclass(frozen=True, slots=True)
class _Edge:
    is_row: bool


_EDGES = {name: _Edge(name == "tr") for name in BLOCKS}


def _walk(page: Element) -> Iterator[str | Element | _Edge]:
    """Text, the start of each tagged amount, and the edges of blocks, in reading order."""
    pending: list[Element | str | _Edge] = [_Edge(False), page]
    while pending:
        item = pending.pop()
        if not isinstance(item, Element):
            yield item
        elif (name := local_name(item.tag)) not in UNSEEN:
            if edge := _EDGES.get(name):
                yield edge
                pending.append(edge)
            elif name == "nonFraction":
                yield item
            for child in reversed(item):
                pending += [child.tail, child] if child.tail else [child]
            if item.text:
                yield item.text
