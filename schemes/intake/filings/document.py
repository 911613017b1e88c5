"""The facts tagged in an XBRL document, before any meaning is given to them."""

import codecs
import html.entities
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from itertools import islice
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from dateutil.parser import parse as parse_date
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser
from ixbrlparse.components.transform import get_format

from scoring.facts import LARGEST, YEARS

DASHES = frozenset("-\N{HYPHEN}\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}")
#: Members that restate a dimension's default, so a fact means the same with or without them.
DEFAULT_MEMBERS = frozenset({"Original", "AllPeriods", "TotalCharityFunds", "Company"})
#: Names, dates and numbers are short; whole notes are tagged too, and are not needed.
TEXT_PIECES = 60
HTML_CHARACTERS = {name.removesuffix(";"): text for name, text in html.entities.html5.items()}
#: The date formats, in every version of the transformation registry, that put the month before the day.
MONTH_FIRST = re.compile(r"us$|month(?:name)?-?day")
TAGGED = re.compile(rb"""\scontextRef\s*=\s*["']|<[\w.-]+:header[\s>]""")


class UnreadableError(Exception):
    """The file is not a set of accounts that can be read. The message says why."""


@dataclass(frozen=True, slots=True)
class Context:
    start: date | None
    end: date | None
    members: frozenset[str]
    identifier: str


@dataclass(frozen=True, slots=True)
class Text:
    concept: str
    context: Context
    value: str
    format: str

    def as_date(self) -> date | None:
        if re.match(r"[0-9]{4}-[0-9]{2}-", self.value):
            return _iso_date(self.value)
        day_first = not MONTH_FIRST.search(self.format) and not self.value[:4].isdigit()
        text = re.sub(r"(?<=[0-9]) ?(?:st|nd|rd|th)\b", "", self.value[:40], flags=re.I)
        try:
            # A date with a part missing comes out differently under each default.
            one, other = (
                parse_date(text, dayfirst=day_first, default=datetime(2000 + n, n, n), ignoretz=True)  # noqa: DTZ001
                for n in (1, 3)
            )
        except (ValueError, OverflowError):
            return None
        return one.date() if one == other and one.year in YEARS else None


@dataclass(frozen=True, slots=True)
class Number:
    concept: str
    context: Context
    #: With its sign and scale applied. None where the text is not a believable number.
    value: float | None
    scale: int
    #: An ISO code, or empty for what is not money.
    currency: str
    is_hidden: bool


@dataclass(frozen=True, slots=True)
class Document:
    numbers: tuple[Number, ...]
    texts: tuple[Text, ...]
    #: What a reader sees, one run of text to a line. Empty for plain XBRL.
    printed: str
    uses_international_taxonomy: bool

    def stated(self, *concepts: str) -> list[Text]:
        return [text for text in self.texts if text.concept in concepts]

    def chosen(self, concept: str) -> set[str]:
        """The answer to a multiple-choice concept, which the UK taxonomies give as members."""
        return {member for text in self.stated(concept) for member in text.context.members}


def is_report(content: bytes) -> bool:
    """Whether a file has tagged facts or an inline XBRL header. It is not parsed."""
    return bool(TAGGED.search(content))


def parse_document(*contents: bytes) -> Document:
    """The documents of one report are read as one, since they share contexts and units."""
    roots = [_parse_xml(content) for content in contents]
    root = Element("report")
    root.extend(roots)
    contexts = {element.get("id", ""): _context(element) for element in root.iterfind(".//{*}context")}
    currencies = {element.get("id", ""): _currency(element) for element in root.iterfind(".//{*}unit")}
    hidden = {element for section in root.iterfind(".//{*}hidden") for element in section.iter()}
    continuations = {element.get("id", ""): element for element in root.iterfind(".//{*}continuation")}
    numbers, texts, is_international = [], [], False
    for element in root.iterfind(".//*[@contextRef]"):
        context = contexts.get(element.attrib["contextRef"])
        if context is None:
            continue
        name = element.get("name", element.tag)
        is_international |= "ifrs-full" in name
        text = " ".join("".join(islice(_fact_text(element, continuations), TEXT_PIECES)).split())
        if "unitRef" not in element.attrib:
            texts.append(Text(_local(name), context, text, element.get("format", "")))
        elif text or "zero" in element.get("format", ""):
            value, scale = _number(text, element.attrib)
            currency = currencies.get(element.attrib["unitRef"], "")
            numbers.append(Number(_local(name), context, value, scale, currency, element in hidden))
    if not numbers and not texts:
        raise UnreadableError("It has no XBRL tags, so it is not a set of accounts filed electronically.")
    pages = [part for part in roots if _local(part.tag) == "html"]
    lines = (" ".join(run.split()) for page in pages for run in _visible_text(page, ""))
    return Document(tuple(numbers), tuple(texts), "\n".join(filter(None, lines)), is_international)


def _parse_xml(content: bytes) -> Element:
    content = content.removeprefix(codecs.BOM_UTF8).lstrip()
    try:
        try:
            return _parse_strictly(content)
        except ParseError:
            if _is_utf8(content):
                raise
            # Some software declares UTF-8 and writes its pound signs in the Windows encoding.
            return _parse_strictly(content.decode("cp1252", "replace"))
    except DefusedXmlException as error:
        raise UnreadableError("It declares XML entities, which are never read.") from error
    except (ParseError, ValueError, LookupError) as error:
        raise UnreadableError(
            f"It is damaged, incomplete or not an XBRL filing ({error}). Download it again."
        ) from error


def _parse_strictly(content: bytes | str) -> Element:
    # ixbrlparse's own parser repairs broken XML, and so would read half a download as a whole filing.
    parser = DefusedXMLParser(target=TreeBuilder())  # The default tree is slow, and recurses.
    parser.entity.update(HTML_CHARACTERS)
    parser.parser.UseForeignDTD(True)  # Allows &nbsp; where no DTD is named. None is ever loaded.
    parser.feed(content)
    root: Element = parser.close()
    return root


def _is_utf8(content: bytes) -> bool:
    return content.decode(errors="ignore").encode() == content


def _fact_text(element: Element, continuations: dict[str, Element]) -> Iterator[str]:
    yield from _visible_text(element, " ")
    # Each continuation is used once, so a chain that loops still ends.
    while (following := continuations.pop(element.get("continuedAt", " "), None)) is not None:
        element = following
        yield " "
        yield from _visible_text(element, " ")


def _visible_text(element: Element, line_break: str) -> Iterator[str]:
    pending: list[Element | str] = [element]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            yield item
        elif _local(item.tag) == "br":
            yield line_break
        elif _local(item.tag) not in {"head", "header", "style", "script", "exclude"}:
            for child in reversed(item):
                pending += [child.tail, child] if child.tail else [child]
            if item.text:
                yield item.text


def _local(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2].strip()


def _context(element: Element) -> Context:
    members = {_local(member.text or "") for member in element.iterfind(".//{*}explicitMember")}
    members |= {_local(member.get("dimension", "")) for member in element.iterfind(".//{*}typedMember")}
    return Context(
        start=_iso_date(element.findtext(".//{*}startDate", "")),
        end=_iso_date(element.findtext(".//{*}endDate", "") + element.findtext(".//{*}instant", "")),
        members=frozenset(members - DEFAULT_MEMBERS),
        identifier=element.findtext(".//{*}identifier", "").strip(),
    )


def _currency(unit: Element) -> str:
    code = _local(unit.findtext("{*}measure", ""))
    return code if len(code) == 3 and code.isalpha() and code.isupper() else ""


def _iso_date(text: str) -> date | None:
    try:
        day = date.fromisoformat(text.strip()[:10])
    except ValueError:
        return None
    return day if day.year in YEARS else None


@lru_cache(maxsize=64)
def _transform(name: str) -> Callable[[str], object]:
    transform: Callable[[str], object] = get_format(name or None)(format_=name).parse_value
    return transform


def _number(text: str, attributes: Mapping[str, str]) -> tuple[float | None, int]:
    try:
        scale = int(attributes.get("scale", "0"))
        printed = 0 if text in DASHES else _transform(attributes.get("format", ""))(text)
        if not isinstance(printed, int | float):
            return None, 0
        value = round(printed * 10.0**scale, 6)
    except (ValueError, IndexError, OverflowError, NotImplementedError):
        return None, 0
    if not abs(value) <= LARGEST or abs(scale) > 12:
        return None, 0
    return (-value if value and attributes.get("sign") == "-" else value), scale
