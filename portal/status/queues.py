"""What waits for a member of staff."""

from portal.cases.models import UNDECIDED, Case
from portal.status.findings import Finding, Level
from portal.type_accounts import owner_questions, questions
from portal.ui.waiting_accounts import pdfs_without_drafts
from portal.uploads.submissions import awaiting_review
from schemes.models.drafts import Draft, PdfJob
from schemes.month_ends import uk_today
from scoring.wording import counted


def findings() -> list[Finding]:
    uploads, drafts = awaiting_review().count(), Draft.objects.waiting().count() + len(questions.waiting())
    drafts += owner_questions.waiting().count()
    drafts += pdfs_without_drafts().filter(status=PdfJob.Status.REFUSED).count()
    cases = Case.objects.filter(status__in=UNDECIDED, due_on__lt=uk_today()).count()
    return [
        _queue(
            "Uploads to review",
            uploads,
            f"{counted(uploads, 'upload')} awaiting review.",
            "Accept or reject each one. No score uses it until it is accepted.",
            "reviews",
        ),
        _queue(
            "Accounts to complete",
            drafts,
            f"{counted(drafts, 'set')} of accounts awaiting review.",
            "Complete each one, set it aside, or answer its question. A score may be wrong until then.",
            "drafts",
        ),
        _queue(
            "Overdue cases",
            cases,
            f"{counted(cases, 'case')} past the target date.",
            "Answer or decide each one. The most overdue is listed first.",
            "cases",
        ),
    ]


def _queue(subject: str, count: int, words: str, advice: str, route: str) -> Finding:
    return Finding(
        subject, Level.ATTENTION if count else Level.FINE, words if count else "None.", advice, route
    )
