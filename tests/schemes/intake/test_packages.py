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
