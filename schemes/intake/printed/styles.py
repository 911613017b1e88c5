"""The little of CSS that decides where text stands, and whether it is seen."""

import re
from collections import defaultdict
from xml.etree.ElementTree import Element

PROPERTIES = re.compile(
    r"(?<![\w-])(display|visibility|position|left|top|bottom|width|min-width|text-align"
    r"|(?:page-)?break-(?:before|after))\s*:\s*([^;!]{1,40})"
)
LENGTH = re.compile(r"(-?(?:\d{1,6}(?:\.\d*)?|\.\d+))(%|px|pt|cm|mm|in|r?em|)")
POINTS = {"": 0.75, "px": 0.75, "pt": 1.0, "cm": 28.35, "mm": 2.835, "in": 72.0, "em": 10.0, "rem": 10.0}
SELECTOR = re.compile(r"(\w*)([.#][\w-]+)?")
MOST_CLASSES = 20

Style = dict[str, str]


def tag_of(element: Element) -> str:
    return element.tag.rpartition("}")[2].rpartition(":")[2].lower() if isinstance(element.tag, str) else ""


def length(text: str | None, whole: float) -> float | None:
    """In points. A percentage is of `whole`."""
    if not text or not (match := LENGTH.fullmatch(text.strip())):
        return None
    return float(match[1]) * (whole / 100 if match[2] == "%" else POINTS[match[2]])


class Styles:
    def __init__(self, root: Element) -> None:
        self._rules: defaultdict[str, dict[str, tuple[int, str]]] = defaultdict(dict)
        self._order = 0
        for element in root.iter():
            if tag_of(element) == "style":
                self._read("".join(element.itertext()))

    def of(self, element: Element) -> Style:
        tag = tag_of(element)
        classes = [f".{name}" for name in element.get("class", "").split()[:MOST_CLASSES]]
        style = {"text-align": element.attrib["align"].lower()} if "align" in element.attrib else {}
        if "width" in element.attrib:
            style["width"] = element.attrib["width"]
        for selectors in ([tag], classes, [tag + name for name in classes], [f"#{element.get('id')}"]):
            found = [item for name in selectors if name in self._rules for item in self._rules[name].items()]
            style |= {name: value for name, (_, value) in sorted(found, key=lambda item: item[1])}
        return style | _declarations(element.get("style", ""))

    def _read(self, sheet: str) -> None:
        first, *commented = sheet.split("/*")
        sheet = first + "".join(part.partition("*/")[2] for part in commented)
        opened: list[str] = []
        text = ""
        for piece in re.split(r"([{}])", sheet):
            if piece == "{":
                opened.append(text.rpartition(";")[2].strip())
            elif piece == "}" and opened:
                selectors = opened.pop()
                style = _declarations(text)
                # Rules for paper or for phones would hide or move what a reader of the screen sees.
                if opened and not re.fullmatch(r"@media (?:screen|all)[a-z, ]*", opened[0][:60]):
                    style = {name: value for name, value in style.items() if "break" in name}
                self._add(selectors, style)
            text = "" if piece in "{}" else piece

    def _add(self, selectors: str, style: Style) -> None:
        self._order += 1
        for selector in map(str.strip, selectors.split(",")):
            # A rule that depends on ancestors is passed over, since applying it everywhere could hide text.
            if style and SELECTOR.fullmatch(selector):
                self._rules[selector] |= {name: (self._order, value) for name, value in style.items()}


def _declarations(text: str) -> Style:
    return {name: value.strip() for name, value in PROPERTIES.findall(text.lower())} if text else {}
