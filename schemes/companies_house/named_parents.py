"""Asks staff where the owners on the register do not lead to the ultimate parent that the accounts name."""

from datetime import date

from schemes.companies_house.models import Check
from schemes.db.lookups import Among
from schemes.models import Accounts, Entity, OwnerQuestion, RegisterOwners
from schemes.selectors.stored_facts import live_model, load_groups
from schemes.store.owner_questions import ask, withdraw
from scoring.engine.owner_doubts import parent_not_held
from scoring.engine.snapshot import Snapshot
from scoring.facts.names import is_same_name

NAMED = OwnerQuestion.Kind.NAMED


def question_named_parents(number: str, today: date) -> None:
    """For the company and all beneath it, since its check may be the one that finishes their climb."""
    head = Entity.objects.values_list("group_head", flat=True).get(pk=number)
    questions = list(OwnerQuestion.objects.filter(entity__group_head=head))
    naming = Accounts.objects.live().filter(entity__group_head=head).exclude(ultimate_parent_named="")
    if not (questions or naming.exists()):
        return
    snapshot = Snapshot(load_groups([head]), live_model(), today)
    population = snapshot.population
    digests = dict(RegisterOwners.objects.filter(Among("pk", population)).values_list("pk", "digest"))
    unchecked = Check.objects.untried().filter(entity__group_head=head)
    unread = {each for each in unchecked.values_list("pk", flat=True) if not digests.get(each)}
    still_open = {each.entity_id: each.kind for each in questions if not each.answered_at}
    answered = {
        each.entity_id for each in questions if each.answer and each.digest == digests.get(each.entity_id)
    }
    chains = [[each, *population.owners(each)] for each in population.group(population[number])]
    # From the top down, so that one question serves a whole chain.
    for entity, *owners in sorted(chains, key=len):
        reference, above = entity.reference, {each.reference for each in owners}
        if number not in {reference, *above} or not digests.get(reference):
            continue
        if reference in answered or still_open.get(reference, NAMED) != NAMED or above & unread:
            continue
        named = parent_not_held(entity, snapshot)
        is_covered = above & still_open.keys() or any(
            each.reference in answered
            and (each is owners[-1] or is_same_name(named or "", parent_not_held(each, snapshot) or ""))
            for each in owners
        )
        if named and not is_covered:
            found = f"its owners lead to {owners[-1].label}" if owners else "the register lists no such owner"
            finding = f"Its accounts name {named} as its ultimate parent, but {found}."
            ask(reference, NAMED, finding, digests[reference])
            still_open[reference] = NAMED
        elif still_open.pop(reference, None):
            withdraw(reference)
