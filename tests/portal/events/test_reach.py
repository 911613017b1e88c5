from portal.ui.events import events_for, reached_by
from tests.portal.events.steps import befall, note
from tests.records import days_ago, load


def kinds(reference, schemes=(), ago=0, live_only=True):
    found = events_for([reference], schemes, days_ago(ago), live_only=live_only)
    return [each.kind for each in found[reference]]


def test_only_an_owners_red_events_reach_down_and_none_reach_up_or_across(book):
    load(entities=[{"reference": "CUB", "parent": "MILL"}])
    [petition] = befall("TOP", "winding_up_petition")
    [charge] = befall("TOP", "new_charge")
    befall("YARD", "moratorium", ago=1)

    assert kinds("CUB") == kinds("MILL") == ["winding_up_petition"]
    assert kinds("YARD") == ["moratorium", "winding_up_petition"]
    assert kinds("TOP") == ["new_charge", "winding_up_petition"]
    assert reached_by([petition, charge]) == {petition.pk: {"TOP", "MILL", "YARD", "CUB"}, charge.pk: {"TOP"}}


def test_events_follow_whoever_owns_it_on_the_day(book):
    load(ownership=[{"reference": "MILL", "owner": "BANK", "owned_from": days_ago(5)}])
    befall("TOP", "winding_up_petition", ago=20)
    befall("BANK", "moratorium", ago=20)

    assert kinds("MILL", ago=10) == ["winding_up_petition"]
    assert kinds("MILL") == ["owner_changed", "moratorium"]


def test_a_red_note_about_an_owner_reaches_no_subsidiary_even_in_its_own_scheme(people):
    made = note(people.trustee, "TOP")

    assert (kinds("TOP", ["ALPHA"]), kinds("TOP", ["BETA"]), kinds("MILL", ["ALPHA"])) == (["note"], [], [])
    assert reached_by([made]) == {made.pk: {"TOP"}}


def test_old_and_withdrawn_events_are_history_but_not_live(book):
    befall("MILL", "new_charge", ago=400)
    befall("MILL", "strike_off_proposed", withdrawn_on=days_ago(1))

    assert (kinds("MILL"), kinds("MILL", live_only=False)) == ([], ["strike_off_proposed", "new_charge"])
