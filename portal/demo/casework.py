"""Work for staff: a challenge to decide, a question already answered, and accounts to complete."""

from portal.access.models import User
from portal.cases import workflow
from portal.cases.models import Case, Kind, Status
from portal.demo.companies import reference
from portal.demo.portfolio import QUILLMERE, batch_of
from portal.demo.trading import Trading, accounts_of
from schemes.intake.batch import Batch, Row
from schemes.models import Accounts
from schemes.month_ends import uk_today
from schemes.store import Edit, store
from scoring.facts import FIGURES
from scoring.wording import day


def create() -> None:
    trustee = User.objects.get(email="trustee@example.com")
    _answer_question(trustee, User.objects.get(is_staff=True))
    _challenge_cash(trustee)
    _hold_accounts()


def _answer_question(trustee: User, staff: User) -> None:
    title = "Does our own charge count against Quillmere Engineering?"
    case = workflow.open_case(
        Case(
            kind=Kind.QUESTION, title=title, scheme_id=QUILLMERE, entity_id=reference("QE"), raised_by=trustee
        ),
        "The company gave the scheme a charge over its works. Has that made its score worse?",
        [],
    )
    answer = "No. A charge in favour of the pension scheme is disregarded, as its Records tab shows."
    workflow.close(case, staff, Status.ANSWERED, answer, revision=None)


def _challenge_cash(trustee: User) -> None:
    held = Accounts.objects.live().filter(entity=reference("QC")).latest("period_end")
    title = f"{FIGURES['cash']} of {held.entity} to {day(held.period_end)}"
    key = {"reference": held.entity_id, "period_end": held.period_end}
    workflow.open_case(
        Case(kind=Kind.CORRECTION, title=title, scheme_id=QUILLMERE, entity=held.entity, raised_by=trustee),
        "The finance director says that this leaves out the money on deposit, which is in note 14.",
        [],
        [Edit("accounts", key | {"cash": held.cash}, key | {"cash": 940_000})],
    )


def _hold_accounts() -> None:
    """The first accounts of Inglemarsh Packaging, which has no score until somebody completes them."""
    today = uk_today()
    *_, accounts = accounts_of(reference("IP"), Trading(3_100_000, filed=1), today)
    del accounts["current_liabilities"]
    [row] = batch_of(today, accounts=[accounts]).rows["accounts"]
    draft = Row(row.place, {**row.values, "doubts": ["The creditors due within one year could not be read."]})
    store(Batch(drafts=[draft]), reason="Received accounts for Inglemarsh Packaging Limited")
