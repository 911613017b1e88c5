"""Tells what a file is from its content, and opens ZIPs within the limits."""

import io
import lzma
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from enum import Enum, auto
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile, ZipInfo

from schemes import progress
from schemes.intake import limits
from schemes.intake.batch import IntakeError, Place, Problem, Tally, refusal
from schemes.intake.filings import is_report
from schemes.intake.filings.document import is_well_formed

_SAVE_AS = "Save it as an Excel workbook (.xlsx) or as CSV."
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": f"This is an old Excel file (.xls), or one with a password. {_SAVE_AS}",
    b"\x1f\x8b": "This is a gzip file. Unpack it first, or use a ZIP.",
    b"\x89PNG": "A picture cannot be read. Type the figures into an accounts table.",
    b"\xff\xd8\xff": "A picture cannot be read. Type the figures into an accounts table.",
}
_OTHER_DOCUMENTS = {
    "xl/workbook.bin": f"This is a binary Excel file (.xlsb). {_SAVE_AS}",
    "content.xml": f"This is an OpenDocument file. {_SAVE_AS}",
    "Index/Document.iwa": f"This is an Apple Numbers file. {_SAVE_AS}",
    "word/document.xml": "A Word document cannot be read. Put the figures in a spreadsheet.",
}
_READ_SINGLY = (".csv", ".xlsx", ".zip", ".pdf", ".xhtml", ".html", ".htm", ".xbrl")
_BULK_NAME = re.compile(r"Prod\d+_\d+_\w+\.\w+$", re.I)
_DAMAGE = (BadZipFile, EOFError, NotImplementedError, OSError, ValueError, lzma.LZMAError, zlib.error)


class Format(Enum):
    CSV = auto()
    WORKBOOK = auto()
    FILING = auto()
    #: A ZIP that holds one report, perhaps in several documents, beside its taxonomy and pictures.
    PACKAGE = auto()
    PDF = auto()


def is_pdf(content: bytes) -> bool:
    return content[:1024].lstrip(b"\xef\xbb\xbf\0 \t\r\n").startswith(b"%PDF")


def check_size(name: str, size: int) -> None:
    if size > limits.LARGEST_FILE:
        raise refusal(name, f"The file is larger than {limits.LARGEST_FILE // limits.MB} MB. Split it up.")


def content_of(path: Path) -> bytes:
    try:
        check_size(str(path), path.stat().st_size)
        with path.open("rb") as file:
            return file.read(limits.LARGEST_FILE + 1)  # A pipe has no size to check.
    except OSError as error:
        raise refusal(str(path), f"The file cannot be opened. {error.strerror}.") from None


def is_large(contents: Iterable[bytes]) -> bool:
    """Whether reading these could take more than a few seconds. Nothing is unpacked to find out."""
    size = 0
    for content in contents:
        size += len(content)
        if size <= limits.LARGE_UPLOAD and content.startswith(b"PK"):
            with suppress(*_DAMAGE):
                members = ZipFile(io.BytesIO(content)).infolist()
                if any(member.filename.lower().endswith((".zip", ".xlsx", ".xlsm")) for member in members):
                    return True
                size += sum(member.file_size for member in members)
    return size > limits.LARGE_UPLOAD


class Unpacker:
    """Gives the readable files among some files and in their ZIPs, and adds to `problems` for the rest."""

    def __init__(self, problems: list[Problem], warnings: list[Problem]) -> None:
        self.problems, self.warnings = problems, warnings
        self._skipped = Tally()
        self.expansion = 0
        self.members = 0

    def unpack(
        self, files: Iterable[tuple[str, bytes]], depth: int = 0
    ) -> Iterator[tuple[str, Format, bytes]]:
        for name, content in files:
            try:
                check_size(name, len(content))
                if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                    yield from self._open(name, content, depth)
                elif depth and _is_placeholder(name, content):
                    self._skipped.add(
                        Place(name), "This only holds the place of a filing, so it was skipped."
                    )
                else:
                    file_format = _plain_format(name, content)
                    yield name, file_format, content
                    progress.advance(int(file_format is Format.FILING))  # A table counts its own rows.
            except IntakeError as error:
                self.problems += error.problems
        if not depth:
            self._skipped.add_to(self.warnings)

    def _open(self, name: str, content: bytes, depth: int) -> Iterator[tuple[str, Format, bytes]]:
        try:
            archive = ZipFile(io.BytesIO(content))
        except _DAMAGE:
            raise refusal(name, "This ZIP or workbook is damaged or incomplete. Save it again.") from None
        self._count(name, archive.infolist())
        names = set(archive.namelist())
        if "xl/workbook.xml" in names:
            yield name, Format.WORKBOOK, content
            return
        for marker, message in _OTHER_DOCUMENTS.items():
            if marker in names:
                raise refusal(name, message)
        members = [member for member in archive.infolist() if not _is_clutter(member.filename)]
        packages = _unpacked_packages(members)
        if not packages and _report_members(archive):
            yield name, Format.PACKAGE, content
            progress.advance()
            return
        if depth >= limits.DEEPEST_ZIP:
            raise refusal(name, f"ZIPs are nested more than {limits.DEEPEST_ZIP} deep. Unpack them first.")
        if not members:
            raise refusal(name, "This ZIP has no files in it.")
        for folder, files in packages.items():
            yield f"{name}/{folder}", Format.PACKAGE, _packed(name, archive, files)
            progress.advance()
        packed = {member for files in packages.values() for member in files}
        loose = (_extract(name, archive, member) for member in members if member not in packed)
        yield from self.unpack(loose, depth + 1)

    def _count(self, name: str, members: list[ZipInfo]) -> None:
        self.expansion += sum(member.file_size for member in members)
        self.members += len(members)
        if self.expansion > limits.LARGEST_EXPANSION:
            most = limits.LARGEST_EXPANSION // limits.MB
            raise refusal(name, f"This would unpack to more than {most:,} MB. Send fewer files at a time.")
        if self.members > limits.MOST_ZIP_MEMBERS:
            most = limits.MOST_ZIP_MEMBERS
            raise refusal(name, f"This would unpack to more than {most:,} files. Send fewer at a time.")


def report_documents(name: str, content: bytes) -> list[bytes]:
    """The tagged documents of a report package. Raises IntakeError if it has none."""
    try:
        archive = ZipFile(io.BytesIO(content))
    except _DAMAGE:
        raise refusal(name, "This report package is damaged or incomplete.") from None
    members = _report_members(archive) or [each for each in archive.infolist() if _is_markup(each.filename)]
    if sum(each.file_size for each in members) > limits.LARGEST_FILE:
        raise refusal(name, f"Its report would unpack to more than {limits.LARGEST_FILE // limits.MB} MB.")
    documents = [_extract(name, archive, each)[1] for each in members]
    if not any(map(is_report, documents)):
        raise refusal(name, "This report package holds no tagged accounts.")
    return [each for each in documents if is_report(each) or is_well_formed(each)]


def _unpacked_packages(members: list[ZipInfo]) -> dict[str, list[ZipInfo]]:
    """The files of each report package that is a folder among other things to read, by that folder."""
    roots = {
        folders[: folders.index("meta-inf")]
        for folders in (_folders(each.filename) for each in members)
        if "meta-inf" in folders
    }
    packages: dict[str, list[ZipInfo]] = {}
    depths, has_others = sorted(set(map(len, roots))), False
    for each in members:
        path = _path(each.filename)
        depth = next((depth for depth in depths if _folders(each.filename)[:depth] in roots), None)
        if depth is None:
            has_others |= each.filename.lower().endswith(_READ_SINGLY)
        else:
            packages.setdefault("/".join(path.parts[:depth]), []).append(each)
    return packages if has_others or len(packages) > 1 else {}


def _packed(name: str, archive: ZipFile, members: list[ZipInfo]) -> bytes:
    check_size(name, sum(member.file_size for member in members))
    content = io.BytesIO()
    with ZipFile(content, "w") as package:
        for member in members:
            # With no date of its own, the same folder always packs to the same bytes.
            package.writestr(ZipInfo(member.filename), _extract(name, archive, member)[1])
    return content.getvalue()


def _report_members(archive: ZipFile) -> list[ZipInfo]:
    """Empty unless it is a report package: one with a report under `reports`, and nothing to read elsewhere.

    Without the package's own `META-INF`, a folder called reports may be only somebody's pile of filings. The
    documents of one report share a folder of their own inside it.
    """
    files = {each for each in archive.infolist() if not _is_clutter(each.filename)}
    reports = [
        each
        for each in archive.infolist()
        if each in files and _is_markup(each.filename) and "reports" in _folders(each.filename)
    ]
    is_declared = any("meta-inf" in _folders(each.filename) for each in files)
    if is_declared and not reports:
        return [each for each in archive.infolist() if each in files and _is_markup(each.filename)]
    if (
        not reports
        or len({_folders(each.filename)[: _folders(each.filename).index("reports")] for each in reports}) > 1
    ):
        return []
    if is_declared:
        return reports
    is_alone = not any(each.filename.lower().endswith(_READ_SINGLY) for each in files - set(reports))
    folders = {_folders(each.filename) for each in reports}
    is_one_set = len(folders) == 1 and (len(reports) == 1 or min(folders)[-1] != "reports")
    return reports if is_alone and is_one_set else []


def _folders(name: str) -> tuple[str, ...]:
    return _path(name.lower()).parts[:-1]


def _path(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/"))  # Some Windows programs write their own separator.


def _is_markup(name: str) -> bool:
    return name.lower().endswith((".xhtml", ".html", ".htm", ".xbrl"))


def _is_placeholder(name: str, content: bytes) -> bool:
    """Companies House's bulk files have these in place of the filings that they leave out."""
    is_named_as_filing = _is_markup(name) or name.lower().endswith(".xml")
    if _BULK_NAME.search(name) and len(content) < 1000:
        return not is_report(content)
    return is_named_as_filing and len(content) < 200 and b"<" not in content


def _extract(archive_name: str, archive: ZipFile, member: ZipInfo) -> tuple[str, bytes]:
    name = f"{archive_name}/{member.filename}"
    check_size(name, member.file_size)
    if member.flag_bits & 1:
        raise refusal(archive_name, "This ZIP has a password. Unpack it first.")
    try:
        with archive.open(member) as file:
            # Asking for the declared size bounds the work where the declaration is false.
            return name, file.read(member.file_size)
    except _DAMAGE:
        raise refusal(name, "This file cannot be unpacked from its ZIP. Make the ZIP again.") from None


def _is_clutter(name: str) -> bool:
    path = PurePosixPath(name)
    return (
        name.endswith("/")
        or "__MACOSX" in path.parts
        or path.name.startswith((".", "~$"))
        or path.name.lower() in {"thumbs.db", "desktop.ini"}
    )


def _plain_format(name: str, content: bytes) -> Format:
    if is_pdf(content):
        return Format.PDF
    for signature, message in _NOT_READ.items():
        if content.startswith(signature):
            raise refusal(name, message)
    start = content[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if not start.startswith(b"<"):
        return Format.CSV
    if b"urn:schemas-microsoft-com:office:spreadsheet" in start:
        raise refusal(name, f"This is an Excel 2003 XML file. {_SAVE_AS}")
    return Format.FILING
