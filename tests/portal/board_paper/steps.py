import pypdfium2

from portal.board_paper.paper import content, typeset
from portal.board_paper.report import build_report
from schemes.models import Scheme
from tests.records import days_ago

REPORT = "/schemes/ALPHA/report/"


def report(start=90, end=0, scheme="ALPHA"):
    return build_report(Scheme.objects.get(pk=scheme), days_ago(start), days_ago(end))


def pages(pdf=None):
    """The words on each page of a PDF, or else of ALPHA's paper."""
    document = pypdfium2.PdfDocument(pdf or typeset(content(report())))
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]
