"""Walks every URL of the admin, for every record type."""

import pytest
from django.db import transaction
from django.test import Client

from portal.admin.site import site
from schemes.models import Change, Entity
from schemes.selectors.record_types import RECORD_TYPES
from tests.portal.admin.steps import submit, url
from tests.portal.corrections.steps import as_shown, post_and_confirm
from tests.portal.test_every_route import patterns
from tests.records import days_ago, load

SITE_PAGES = {
    "index": "/admin/",
    "app_list": "/admin/schemes/",
    "jsi18n": "/admin/jsi18n/",
    "autocomplete": "/admin/autocomplete/?app_label=schemes&model_name=entity&field_name=parent",
}
PAGES = {
    "changelist": "",
    "add": "add/",
    "change": "{}/change/",
    "delete": "{}/delete/",
    "history": "{}/history/",
}
#: For each table, a new record and then a change to it. A new table needs an entry.
EXAMPLES = {
    "entities": ({"reference": "NEW", "name": "Newt", "parent": "TOP"}, {"name": "Newer"}),
    "schemes": ({"scheme": "NEW", "name": "Newt"}, {"name": "Newer"}),
    "ownership": ({"reference": "YARD", "owner": "BANK", "owned_from": days_ago(9)}, {"owner": "MILL"}),
    "accounts": ({"reference": "BANK", "period_end": days_ago(99), "cash": 1}, {"cash": 2}),
    "charges": ({"reference": "MILL", "created_on": days_ago(9)}, {"disregard": "immaterial"}),
    "ratings": ({"reference": "MILL", "agency": "fitch", "rating": "BB"}, {"rating": "B"}),
    "head_counts": (
        {"reference": "MILL", "period_end": days_ago(550), "employees": 5, "basis": "fte"},
        {"employees": 6},
    ),
    "standard_changes": (
        {"reference": "MILL", "period_end": days_ago(550), "figure": "turnover"}
        | {"as_first_stated": 1, "as_restated": 2},
        {"as_restated": 3},
    ),
    "employers": ({"scheme": "BETA", "reference": "BANK", "members": 1}, {"members": 2}),
    "guarantees": ({"scheme": "BETA", "reference": "TOP"}, {"realisable_recovery": 2}),
    "outside_scores": (
        {"reference": "MILL", "provider": "creditsafe", "scored_on": days_ago(9), "value": 50},
        {"value": 51},
    ),
    "funding": ({"scheme": "BETA", "levy_year": "2019/20"}, {"liabilities": 2}),
    "member_counts": (
        {"scheme": "BETA", "reference": "YARD", "levy_year": "2019-20", "members": 1},
        {"members": 2},
    ),
    "certifications": (
        {"scheme": "BETA", "reference": "TOP", "levy_year": "2019-20"},
        {"realisable_recovery": 2},
    ),
    "valuations": (
        {"scheme": "BETA", "valued_on": days_ago(9), "basis": "ppf", "assets": 80_000, "liabilities": 90_000},
        {"assets": 70_000},
    ),
    "asset_backed": (
        {"scheme": "BETA", "levy_year": "2019-20", "arrangement": "Depot"},
        {"present_value": 2},
    ),
}


def stored():
    return {
        (kind.name, str(kind.key(values))): values
        for kind in RECORD_TYPES.values()
        for values in map(kind.values, kind.live())
    }


def addresses(table):
    """A record of this table is stored, and each of its pages given."""
    kind, existing = RECORD_TYPES[table], set(RECORD_TYPES[table].live())
    load(**{table: [EXAMPLES[table][0]]})
    [record] = set(kind.live()) - existing
    stem = f"/admin/schemes/{kind.model._meta.model_name}/"
    return record, [stem + page.format(record.pk) for page in (*PAGES.values(), "{}/")]


def test_the_walk_covers_every_url_and_record_type():
    models = [kind.model for kind in RECORD_TYPES.values()]
    assert all(map(site.is_registered, models))
    assert EXAMPLES.keys() == RECORD_TYPES.keys()
    walked = {f"schemes_{model._meta.model_name}_{page}" for model in models for page in PAGES}
    names = {name.removeprefix("admin:") for name, _ in patterns() if name.startswith("admin:")}
    assert names == walked | SITE_PAGES.keys() | {"None"}  # A record's bare address has no name.


def test_nobody_but_staff_gets_anything(as_):
    every = [*SITE_PAGES.values(), *(each for table in EXAMPLES for each in addresses(table)[1])]
    before, staff = stored(), as_("admin")
    others = [as_("trustee"), as_("employer"), as_("outsider")]
    for address in every:
        assert staff.get(address).status_code < 400 or address.endswith("/NEW/delete/"), address
        assert Client().get(address).url.startswith("/account/login/?next="), address
        for client in others:
            assert client.get(address).status_code == 404, address
            assert client.post(address, {"reason": "Mine"}).status_code == 404, address
    assert stored() == before


@pytest.mark.parametrize("table", EXAMPLES)
def test_no_post_changes_a_record_without_a_reason_and_an_audit_row(table, as_):
    staff, (record, pages) = as_("admin"), addresses(table)
    typed = EXAMPLES[table][0] | as_shown(staff, url(record)) | EXAMPLES[table][1]
    shortcuts = {"action": "delete_selected", "_selected_action": record.pk, "post": "yes", "index": 0}
    shortcuts |= {"_saveasnew": 1, "_save": 1, "form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 1}
    before, last, changed_by = stored(), Change.objects.latest("pk").pk, set()
    for address in (*SITE_PAGES.values(), *pages):
        for reason in ("", "Because"):
            with transaction.atomic():
                assert (
                    post_and_confirm(staff, address, typed | shortcuts | {"reason": reason}).status_code < 500
                )
                after, audited = stored(), Change.objects.filter(pk__gt=last)
                differing = {key for key in before | after if before.get(key) != after.get(key)}
                assert len(differing) == audited.filter(change_set__reason="Because").count() == len(audited)
                changed_by |= {address} if differing else set()
                transaction.set_rollback(True)
    removable = set() if table in ("entities", "schemes") else {url(record, "delete")}
    assert changed_by - {pages[1]} == {url(record)} | removable


@pytest.mark.parametrize("table", EXAMPLES)
def test_each_record_type_can_be_added_and_saved_unchanged(table, as_):
    staff, kind = as_("admin"), RECORD_TYPES[table]
    existing = set(kind.live())
    submit(staff, f"/admin/schemes/{kind.model._meta.model_name}/add/", **EXAMPLES[table][0])
    [record] = set(kind.live()) - existing
    added = Change.objects.latest("pk")
    assert (added.table, added.before, added.change_set.is_correction) == (table, None, True)
    assert submit(staff, url(record)).status_code == 302
    assert Change.objects.latest("pk") == added


@pytest.mark.parametrize("page", ["login", "logout", "password_change"])
def test_the_admin_has_no_sign_in_pages_of_its_own(page, as_):
    assert (
        as_("admin").get(f"/admin/{page}/").status_code == Client().get(f"/admin/{page}/").status_code == 404
    )


def test_compulsory_two_step_applies(as_, settings):
    settings.REQUIRE_TWO_STEP = True
    assert "two-step" in as_("admin").get(url(Entity.objects.first())).url


def test_idle_sign_out_applies(as_, settings):
    staff, settings.IDLE_MINUTES = as_("admin"), 0
    assert staff.get("/admin/").url.startswith("/account/login/")
