"""What has come of the numbers and files that were given for a scheme. Nothing is written."""

from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef, Q

from portal.drafts.ready import Ready, ready
from portal.ui.waiting_accounts import later_accounts
from schemes.companies_house.client import is_configured
from schemes.companies_house.models import Check
from schemes.companies_house.register import COMPANY_NUMBER
from schemes.models import Accounts, Draft, Entity, OwnerQuestion, PdfJob, Scheme
from schemes.month_ends import uk_today
from schemes.selectors import behind, parents_on
from scoring.facts import Source
from scoring.facts.names import is_same_name


@dataclass(slots=True)
class Company:
    entity: Entity
    #: False for one that is here only as an owner, or as a subsidiary of one that was given.
    was_given: bool
    parent: Entity | None
    #: The latest that are held.
    accounts: Accounts | None = None
    #: The drafts that were given, and any that would be its latest accounts, newest first.
    drafts: list[Draft] = field(default_factory=list)
    #: How many more wait.
    other_drafts: int = 0
    ready: list[Ready] = field(default_factory=list)
    #: What only its own page can settle.
    doubtful: list[Draft] = field(default_factory=list)
    has_owner_question: bool = False
    register_error: str = ""

    @property
    def named_parent(self) -> str:
        """As its latest accounts have it, unless they name the company itself."""
        sets = [(each.period_end, each.values.get("ultimate_parent_named") or "") for each in self.drafts]
        if self.accounts:
            sets.append((self.accounts.period_end, self.accounts.ultimate_parent_named))
        name: str = max(sets)[1] if sets else ""
        return "" if is_same_name(name, self.entity.name) else name

    def names(self, other: "Company") -> bool:
        return other is not self and is_same_name(self.named_parent, other.entity.name)


@dataclass(frozen=True, slots=True)
class Findings:
    companies: list[Company]
    #: PDFs that are still to be read, and those that were refused.
    reading: list[PdfJob]
    refused: list[PdfJob]
    #: Companies that the register has yet to answer for.
    fetching: list[Entity]
    #: The candidates that confirming settles.
    settled: list[int]

    @property
    def is_complete(self) -> bool:
        return not (self.reading or self.fetching)

    @property
    def needs_a_person(self) -> bool:
        return bool(self.refused) or any(each.doubtful or each.has_owner_question for each in self.companies)


def findings_for(scheme: Scheme) -> Findings:
    candidates = list(scheme.candidates.select_related("pdf").order_by("pk"))
    # A file that was sent to be read again has a later job.
    sent = PdfJob.objects.filter(
        original__content__in=[each.pdf.content.name for each in candidates if each.pdf]
    )
    jobs = {job.original.content.name: job for job in sent.select_related("original", "draft").order_by("pk")}
    given: list[str] = []
    settled = []
    for each in candidates:
        job = jobs.get(each.pdf.content.name) if each.pdf else None
        if not (job and job.status in (PdfJob.Status.WAITING, PdfJob.Status.REFUSED)):
            given += _whose(job) if job else filter(None, [each.entity_id])
            settled.append(each.pk)
    companies = _companies(scheme, given, {job.draft_id for job in jobs.values()})
    drafts = [draft for each in companies for draft in each.drafts]
    reading = PdfJob.objects.filter(Q(pk__in=[job.pk for job in jobs.values()]) | Q(draft__in=drafts))
    return Findings(
        companies,
        reading=list(reading.filter(status=PdfJob.Status.WAITING).select_related("original").order_by("pk")),
        refused=[job for job in jobs.values() if job.status == PdfJob.Status.REFUSED],
        fetching=_fetching([each.entity.pk for each in companies]),
        settled=settled,
    )


def check_drafts(findings: Findings) -> None:
    """Sorts each company's drafts into `ready` and `doubtful`, which takes a moment."""
    for company in findings.companies:
        for draft in company.drafts:
            if found := ready(draft):
                company.ready.append(found)
            else:
                company.doubtful.append(draft)


def _whose(job: PdfJob) -> list[str]:
    """One that was refused may since have been typed in, or set aside."""
    return [job.draft.entity_id] if job.draft else list(job.original.entities)


def _companies(scheme: Scheme, given: list[str], given_drafts: set[int | None]) -> list[Company]:
    parents: dict[str, str | None] = {}
    step = given
    while step:
        parents |= parents_on(uk_today(), Entity.objects.filter(pk__in=step))
        step = [each for each in parents.values() if each and each not in parents]
    # A parent's accounts often come later than its subsidiary's.
    naming = Accounts.objects.live().filter(entity=OuterRef("pk")).exclude(ultimate_parent_named="")
    orphans = behind([scheme]).filter(Exists(naming), parent=None, ownership=None).exclude(pk__in=parents)
    order = list(dict.fromkeys([*given, *parents, *orphans.values_list("pk", flat=True)]))
    held = Entity.objects.in_bulk(order)
    found = {each: Company(held[each], each in given, held.get(parents.get(each))) for each in order}
    _fill_in(found, given_drafts)
    newcomers = [found[each] for each in given]
    return [each for name, each in found.items() if name in parents or any(map(each.names, newcomers))]


def _fill_in(found: dict[str, Company], given_drafts: set[int | None]) -> None:
    sets = Accounts.objects.live().filter(entity__in=found).exclude(source=Source.COMPARATIVE)
    for accounts in sets.order_by("period_end", "pk"):
        found[accounts.entity_id].accounts = accounts
    waiting = Draft.objects.waiting().filter(entity__in=found)
    old = set(waiting.filter(later_accounts()).values_list("pk", flat=True))
    for draft in waiting.select_related("entity", "original").order_by("-period_end", "-pk"):
        company = found[draft.entity_id]
        if draft.pk in given_drafts or not (company.drafts or draft.pk in old):
            company.drafts.append(draft)
        else:
            company.other_drafts += 1
    for reference in OwnerQuestion.objects.open().filter(entity__in=found).values_list("entity", flat=True):
        found[reference].has_owner_question = True
    for reference, error in Check.objects.filter(pk__in=found).values_list("pk", "error"):
        found[reference].register_error = error


def _fetching(references: list[str]) -> list[Entity]:
    if not is_configured():
        return []
    answered = Check.objects.filter(pk__in=references).exclude(checked_at=None, error="")
    numbered = Entity.objects.filter(pk__in=references, reference__regex=COMPANY_NUMBER)
    return list(numbered.exclude(pk__in=answered).order_by("name"))
