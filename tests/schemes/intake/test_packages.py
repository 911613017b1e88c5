import pytest

from schemes.intake.batch import IntakeError
from schemes.intake.files import read_files
from tests.schemes.intake.filings.builder import filing
from tests.schemes.intake.reading import TODAY, zipped

COVER = b"<html xmlns='http://www.w3.org/1999/xhtml'><body><p>Annual report</p></body></html>"
TRIMMINGS = {
    "r/META-INF/catalog.xml": b"<catalog/>",
    "r/own/own.xsd": b"<schema/>",
    "r/reports/logo.png": b"\x89PNG",
}


def read(members):
    return read_files([("report.zip", zipped(members))], TODAY)


def references(batch):
    return [
        row.values["reference"] for row in batch.rows["accounts"] if row.values["source"] != "comparative"
    ]


@pytest.mark.parametrize(
    "members",
    [
        {**TRIMMINGS, "r/reports/report.xhtml": filing()},
        {"r/reports/set/cover.xhtml": COVER, "r/reports/set/statements.xhtml": filing()},
    ],
)
def test_a_report_package_is_one_set_of_accounts_and_is_kept_whole(members):
    batch = read(members)

    assert references(batch) == ["01234567"]
    assert list(batch.files) == ["report.zip"]


def test_a_pile_of_filings_in_a_folder_called_reports_is_not_one_report():
    other = filing().replace(b"01234567", b"07654321")

    assert references(read({"reports/a.html": filing(), "reports/b.html": other})) == ["01234567", "07654321"]


def test_a_package_with_no_tagged_report_is_refused():
    with pytest.raises(IntakeError, match=r"report\.zip: This report package holds no tagged accounts"):
        read({**TRIMMINGS, "r/reports/report.xhtml": COVER})


def test_placeholders_in_a_bulk_zip_are_skipped_with_one_warning():
    batch = read({"a.html": filing(), "b.xml": b"PLACEHOLDER1", "c.html": b""})

    assert references(batch) == ["01234567"]
    assert (
        "report.zip/b.xml: This only holds the place of a filing, so it was skipped. (1 more like it.)"
        in map(str, batch.warnings)
    )
    with pytest.raises(IntakeError, match="only holds the place"):
        read({"b.xml": b"PLACEHOLDER1"})


@pytest.mark.parametrize(
    "members",
    [
        {**TRIMMINGS, "r/report.xhtml": filing()},
        {**TRIMMINGS, "r/reports/report.xhtml": filing(), "r/reports/viewer.html": b"<html><br></html>"},
        {"r\\META-INF\\catalog.xml": b"<catalog/>", "r\\reports\\report.xhtml": filing()},
    ],
)
def test_a_package_that_bends_the_standard_is_still_read(members):
    assert references(read(members)) == ["01234567"]


@pytest.mark.parametrize(
    "beside",
    [["r/reports/other.xhtml"], ["other.html"], ["s/reports/other.xhtml", "s/META-INF/catalog.xml"]],
)
def test_another_report_in_or_beside_a_package_is_neither_lost_nor_mixed_with_it(beside):
    other = filing(number="07654321", identifier=("http://example.com/", "Other"))
    members = {**TRIMMINGS, "r/reports/report.xhtml": filing(), **dict.fromkeys(beside, other)}

    assert references(read(members)) == ["01234567", "07654321"]


@pytest.mark.parametrize("content", [b"<placeholder/>", b"<!-- withheld -->", b"Not available. " * 30])
def test_a_short_untagged_member_of_a_bulk_file_is_a_placeholder(content):
    batch = read({"a.html": filing(), "Prod224_0001_07654321_20231231.html": content})

    assert references(batch) == ["01234567"]
    assert "holds the place of a filing" in batch.warnings[0].message
