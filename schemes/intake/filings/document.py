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

from schemes.intake.filings.layout import UNSEEN, Shown, lay_out, local_name
from scoring.facts import LARGEST, YEARS

DASHES = frozenset("-\N{HYPHEN}\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}")
#: Members that restate a dimension's default, so a fact means the same with or without them.
DEFAULT_MEMBERS = frozenset({"Original", "AllPeriods", "TotalCharityFunds", "Company"})
#: Names, dates and numbers are short; whole notes are tagged too, and are not needed.
TEXT_PIECES = 60
HTML_CHARACTERS = {name.removesuffix(";"): text for name, text in html.entities.html5.items()}
#: The date formats, in every version of the transformation registry, that put the month before the day.
MONTH_FIRST = re.compile(r"us$|month(?:name)?-?day")
NAMESPACE = re.compile(rb"""xmlns:([\w.-]+)\s*=\s*["']([^"']*)""")
#: Marks that group digits, or that belong outside the tag.
NOT_DIGITS = re.compile(r"[()£$€'`\N{RIGHT SINGLE QUOTATION MARK}\N{ACUTE ACCENT}\N{PRIME}]")
TAGGED = re.compile(rb"""\scontextRef\s*=\s*["']|<[\w.-]+:header[\s>]""")


class UnreadableError(Exception):
    """The file is not a set of accounts that can be read. The message says why."""


@dataclass(frozen=True, slots=True)
class Context:
    start: date | None
    end: date | None
    members: frozenset[str]
    identifier: str
    #: The register that the identifier comes from.
    scheme: str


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
    #: The words printed before it on its line.
    label: str
    #: Printed in brackets or after a minus sign, which need not be the sign that it is tagged with.
    is_shown_negative: bool
    is_uk_taxonomy: bool

    @property
    def description(self) -> str:
        return f"{self.concept} {self.label}"


@dataclass(frozen=True, slots=True)
class Document:
    numbers: tuple[Number, ...]
    texts: tuple[Text, ...]
    #: What a reader sees, one run of text to a line. Empty for plain XBRL.
    printed: str
    #: The same text, one block to a line.
    paragraphs: str
    #: The inline documents.
    pages: tuple[Element, ...]
    uses_international_taxonomy: bool

    def stated(self, *concepts: str) -> list[Text]:
        return [text for text in self.texts if text.concept in concepts]

    def chosen(self, concept: str) -> set[str]:
        """The answer to a multiple-choice concept, which the UK taxonomies give as members."""
        return {member for text in self.stated(concept) for member in text.context.members}


def is_report(content: bytes) -> bool:
    """Whether a file has tagged facts or an inline XBRL header. It is not parsed."""
    return bool(TAGGED.search(content))


def is_well_formed(content: bytes) -> bool:
    try:
        _parse_xml(content)
    except UnreadableError:
        return False
    return True


def parse_document(*contents: bytes) -> Document:
    """The documents of one report are read as one, since they share contexts and units."""
    roots = [_parse_xml(content) for content in contents]
    root = Element("report")
    root.extend(roots)
    contexts = {element.get("id", ""): _context(element) for element in root.iterfind(".//{*}context")}
    currencies = {element.get("id", ""): _currency(element) for element in root.iterfind(".//{*}unit")}
    hidden = {element for section in root.iterfind(".//{*}hidden") for element in section.iter()}
    continuations = {element.get("id", ""): element for element in root.iterfind(".//{*}continuation")}
    pages = tuple(part for part in roots if local_name(part.tag) == "html")
    layout = lay_out(pages)
    namespaces = {
        (prefix.decode(), uri) for content in contents for prefix, uri in NAMESPACE.findall(content)
    }
    uk = {prefix for prefix, uri in namespaces if b"frc.org.uk" in uri}
    international = {prefix for prefix, uri in namespaces if uri.endswith(b"ifrs-full")}
    labelled: set[tuple[int, date | None, bool]] = set()
    numbers, texts, is_international = [], [], False
    for element in root.iterfind(".//*[@contextRef]"):
        context = contexts.get(element.attrib["contextRef"])
        if context is None:
            continue
        name = element.get("name", element.tag)
        prefix = name.partition(":")[0]
        is_international |= "ifrs-full" in name or prefix in international
        text = " ".join("".join(islice(_fact_text(element, continuations), TEXT_PIECES)).split())
        if "unitRef" not in element.attrib:
            texts.append(Text(local_name(name), context, text, element.get("format", "")))
        elif text or "zero" in element.get("format", ""):
            shown = layout.shown.get(element, Shown())
            # A label belongs to one amount in each column, and not to a subtotal below it.
            column = shown.line, context.end, "Consolidated" in context.members
            value, scale = _number(text, element.attrib)
            number = Number(
                concept=local_name(name),
                context=context,
                value=value,
                scale=scale,
                currency=currencies.get(element.attrib["unitRef"], ""),
                is_hidden=element in hidden,
                label="" if column in labelled else shown.label,
                is_shown_negative=shown.is_negative or text[:1] in {"(", *DASHES},
                is_uk_taxonomy=prefix in uk,
            )
            numbers.append(number)
            labelled.add(column)
    if not numbers and not texts:
        raise UnreadableError("It has no XBRL tags, so it is not a set of accounts filed electronically.")
    printed, paragraphs = "\n".join(layout.runs), "\n".join(layout.paragraphs)
    return Document(tuple(numbers), tuple(texts), printed, paragraphs, pages, is_international)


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
    yield from _visible_text(element)
    # Each continuation is used once, so a chain that loops still ends.
    while (following := continuations.pop(element.get("continuedAt", " "), None)) is not None:
        element = following
        yield " "
        yield from _visible_text(element)


def _visible_text(element: Element) -> Iterator[str]:
    pending: list[Element | str] = [element]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            yield item
        elif local_name(item.tag) == "br":
            yield " "
        elif local_name(item.tag) not in UNSEEN:
            for child in reversed(item):
                pending += [child.tail, child] if child.tail else [child]
            if item.text:
                yield item.text


def _context(element: Element) -> Context:
    members = {local_name(member.text or "") for member in element.iterfind(".//{*}explicitMember")}
    members |= {local_name(member.get("dimension", "")) for member in element.iterfind(".//{*}typedMember")}
    identifier = element.find(".//{*}identifier")
    return Context(
        start=_iso_date(element.findtext(".//{*}startDate", "")),
        end=_iso_date(element.findtext(".//{*}endDate", "") + element.findtext(".//{*}instant", "")),
        members=frozenset(members - DEFAULT_MEMBERS),
        identifier=element.findtext(".//{*}identifier", "").strip(),
        scheme="" if identifier is None else identifier.get("scheme", "").strip(),
    )


def _currency(unit: Element) -> str:
    code = local_name(unit.findtext("{*}measure", ""))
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
        transform = _transform(attributes.get("format", "").removesuffix("-apos"))
        printed = 0 if text in DASHES else transform(NOT_DIGITS.sub("", text).strip())
        if not isinstance(printed, int | float):
            return None, 0
        value = round(printed * 10.0**scale, 6)
    except (ValueError, IndexError, OverflowError, NotImplementedError):
        return None, 0
    if not abs(value) <= LARGEST or abs(scale) > 12:
        return None, 0
    return (-value if value and attributes.get("sign") == "-" else value), scale
