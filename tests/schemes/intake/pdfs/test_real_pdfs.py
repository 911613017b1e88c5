"""A few real sets. `make bench ONLY=pdfs` reads them all."""

import pytest

from schemes.intake.pdfs.reader import read_pdf
from tests.schemes.intake.pdfs.labelled import FOLDER, band_labelled, band_read, labels, marked
from tests.shared_cases import needs_shared_cases

pytestmark = [pytest.mark.system, needs_shared_cases]


@pytest.mark.parametrize(
    "name",
    ["00059858-2018.pdf", "00782931-2016.pdf", "03782379-2016.pdf"],
    ids=["a charity under faulty recognition", "a scan", "a long annual report"],
)
def test_every_labelled_figure_is_read_without_a_doubt(name):
    label = labels()[name]
    filing = read_pdf(name, (FOLDER / name).read_bytes())
    marks = marked(filing, label)
    assert (marks.wrong, marks.left_out, filing.doubts) == ([], [], ())
    assert (filing.reference, str(filing.period_end)) == (label["company_number"], label["period_end"])
    assert band_read(filing) == band_labelled(label)
