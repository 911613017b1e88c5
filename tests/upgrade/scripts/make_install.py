"""Fills an empty install, and writes what the release says of it to the JSON file named.

This runs on the release's code, never on today's: its imports must not follow a module that moves.
"""

# isort: skip_file
# ruff: noqa: E402 - models cannot be imported until Django is set up

import json
import sys
from datetime import date
from io import StringIO
from pathlib import Path
from unittest.mock import patch

import django

django.setup()

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client
from django.test.utils import instrumented_test_render
from django.template import Template
from django.urls import URLResolver, get_resolver, reverse

import scoring
from portal.access.models import Membership, User
from portal.alerts import emails
from portal.alerts.models import Subscription
from portal.api import tokens
from portal.cases import handling
from portal.cases.models import Appeal, Case, Kind
from portal.celery import app
from portal.demo import install
from portal.levy.models import Invoice
from portal.mail import delivery
from portal.monitoring import plans
from portal.monitoring.models import Breach, Trigger
from portal.staff import submissions
from portal.what_if.models import Scenario
from schemes.models import Accounts, AssetBacked, ChangeSet, Draft, Employer, Entity, Original, Score, Upload
from schemes.rescoring import rescore_next
from schemes.store import Edit, correct, revert
from schemes.store.originals import keep
from schemes.store.records import RECORD_TYPES
from tests.portal.impact.analyses import finished
from tests.portal.what_if.browsing import send
from tests.records import PASSWORD, days_ago
from tests.schemes.intake.filings.builder import INCOME, filing

FILES = Path(__file__).parents[1] / "files"
YEAR_END = date(2024, 12, 31)
OWN = ("HEAD", "STATED", "GIANT", "FIXED", "TWIN")


def command(*arguments):
    call_command(*arguments, stdout=(printed := StringIO()))
    return printed.getvalue().strip()


def user(name):
    return User.objects.get(email=f"{name}@example.com")


def browser(name):
    client = Client(SERVER_NAME="127.0.0.1")
    client.force_login(user(name))
    return client


def upload(sender, files):
    sent = [SimpleUploadedFile(name, content) for name, content in files.items()]
    return submissions.submit(user(sender), sent).upload


def do_the_work():
    while rescore_next():
        pass
    emails.queue_due()
    while delivery.send_due():
        pass


def add_records():
    upload("admin", {path.name: path.read_bytes() for path in sorted(FILES.glob("*.csv"))})
    upload("admin", {"filing.html": filing()})
    upload("admin", {"no-balance-sheet.html": filing(INCOME, number="07654321", name="Unfinished Limited")})
    do_the_work()
    assert Accounts.objects.get(entity="GIANT").accounts_type == "small"
    assert Score.objects.current().get(entity="STATED").scorecard == 4
    assert Draft.objects.waiting().filter(entity="07654321").exclude(original=None).exists()


def add_people():
    hashed = user("admin").password
    for name, scheme in (("usual", "VALVES"), ("choosy", "VALVES"), ("quiet", "VALVES"), ("dyer", "DYERS")):
        person = User.objects.create(email=f"{name}@example.com", name=name.title(), password=hashed)
        Membership.objects.create(user=person, role="trustee", scheme_id=scheme)
    Subscription.objects.filter(user=user("choosy")).update(insolvency=False, move_percent=25)
    Subscription.objects.filter(user=user("quiet")).update(outside_score=False, frequency="never")
    Subscription.objects.create(user=user("choosy"), entity_id="HEAD", new_accounts=True, frequency="weekly")


def add_plans():
    actions = {"amber_action": "Ask for a forecast.", "red_action": "Call the adviser."}
    cash = Trigger(scheme_id="DYERS", indicator="cash", amber=500_000, red=100_000, **actions)
    plans.save_trigger(cash, user("dyer"))
    plans.adopt_starting_set(Employer.objects.get(entity="STATED").scheme, user("usual"))


def add_corrections():
    admin = user("admin")

    def edit(reference, before, after):
        key = {"reference": reference, "period_end": YEAR_END}
        return Edit("accounts", key | before, key | after)

    before, after = {"cash": 900_000, "pre_tax_profit": 600_000}, {"cash": 90_000, "pre_tax_profit": -600_000}
    correct([edit("FIXED", before, after)], reason="Misread from the filing", actor=admin)
    do_the_work()
    assert Breach.objects.open().filter(entity="FIXED").exists()
    # A whole-set correction outranks even a revision that comes after it.
    revision = "reference,period_end,filed_on,turnover,pre_tax_profit,cash\n"
    revision += f"FIXED,{YEAR_END},2025-09-01,12500000,650000,950000\n"
    upload("admin", {"revision.csv": revision.encode()})

    mistake = correct([edit("TWIN", {"cash": 900_000}, {"cash": 9_000_000})], reason="A slip", actor=admin)
    do_the_work()
    revert(mistake.change_set, reason="The filing was right", actor=admin)
    named = [{"reference": "TWIN", "sic_code": code} for code in ("13300", "13200")]
    correct([Edit("entities", *named)], reason="It weaves", actor=admin)

    about = {"scheme_id": "VALVES", "entity_id": "HEAD", "raised_by": user("usual")}
    case = handling.open_case(
        Case(kind=Kind.CORRECTION, title="Head count", **about),
        "Note 6 gives 1,850.",
        [keep("note-6.pdf", b"%PDF-1.4 Note 6")],
        [edit("HEAD", {"employees": 1800}, {"employees": 1850})],
    )
    handling.accept(case, admin, "Agreed.", case.revision)
    appeal = Appeal(levy_year="2019-20", against="band", invoiced_on=days_ago(3), lodged_on=days_ago(1))
    grounds = [keep("grounds.pdf", b"%PDF-1.4 Grounds")]
    handling.open_case(Case(kind=Kind.APPEAL, title="The band", **about), "Too low.", grounds, appeal=appeal)
    do_the_work()


def add_the_rest():
    upload("usual", {"employers.csv": b"scheme,reference,members\nVALVES,STATED,445\n"})
    rejected = upload("usual", {"name.csv": b"reference,name\nSTATED,Valves\n"})
    submissions.reject(rejected, user("admin"), "That is not its name.")
    typed = {"own-cash": "1.5m", "save": "1", "name": "More cash", "scheme": "VALVES"}
    with patch.object(Template, "_render", instrumented_test_render):  # So that a response has its forms.
        send(browser("usual"), typed, reference="STATED")
    assert Scenario.objects.exists()
    finished()
    do_the_work()


def patterns(resolver, namespace="", inherited=()):
    for each in resolver.url_patterns:
        arguments = (*inherited, *each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            yield from patterns(each, f"{each.namespace}:" if each.namespace else namespace, arguments)
        elif each.name:
            yield namespace + each.name, arguments


def arguments_by_route():
    """For each route that needs more than the usual arguments, those of every address to be tried."""

    def each(records, **fields):
        return [dict(zip(fields, row, strict=True)) for row in records.values_list(*fields.values())]

    invoice = Invoice.objects.get()
    own_accounts = Accounts.objects.filter(entity__in=[*OWN, "01234567"], period_end__year__gte=2023)
    scores = Score.objects.filter(is_month_end=False, entity__in=[*OWN, "DEMO-QL"])
    scores |= Score.objects.filter(on=Score.objects.month_ends().latest("on").on, entity__in=OWN)
    companies = [{"reference": reference} for reference in ("STATED", "GIANT", "FIXED", "DEMO-QL")]
    schemes = [{"scheme": scheme} for scheme in ("VALVES", "DYERS", "DEMO-1")]
    by_names = {
        "api:entity": each(Entity.objects, reference="pk"),
        "entity timeline why_changed data_check entity_records api:scores": companies,
        "scheme scheme_history meeting_report levy monitoring_plan breaches monitoring_log": schemes,
        "api:scheme api:scheme_levy": schemes,
        "outside_scores": [{"reference": "DEMO-QC"}],
        "past_score": each(scores, reference="entity", pk="pk"),
        "accounts accounts_file": each(own_accounts, reference="entity", pk="pk"),
        "correct_accounts": [{"pk": Accounts.in_use(name, YEAR_END).pk} for name in ("STATED", "FIXED")],
        "complete_draft dismiss_draft": each(Draft.objects, pk="pk"),
        "case evidence_pack": each(Case.objects, pk="pk"),
        "case_file": each(
            Case.objects.filter(notes__attachments__isnull=False), pk="pk", file="notes__attachments"
        ),
        "raise_case": [{"topic": "question"}],
        "change_set audit_change_set": each(ChangeSet.objects, pk="pk"),
        "review upload_progress api:upload": each(Upload.objects, pk="pk", id="pk"),
        "original": each(Original.objects, pk="pk"),
        "breach": each(Breach.objects, scheme="scheme", pk="pk"),
        "trigger_edit": each(Trigger.objects.filter(scheme="DYERS"), scheme="scheme", pk="pk"),
        "scenario scenario_delete": each(Scenario.objects, reference="entity", pk="pk"),
        "impact_analysis impact_workbook impact_companies impact_delete": [{"pk": 1}],
        "person": [{"pk": user("choosy").pk}],
        "change_role remove_role": each(Membership.objects.filter(user=user("choosy")), pk="pk"),
        "levy_invoice levy_invoice_bands": [{"scheme": invoice.scheme_id, "year": invoice.levy_year}],
        "levy_certification api:entity_alerts": [{"reference": "HEAD"}],
        "levy_asset_edit": each(AssetBacked.objects, scheme="scheme", year="levy_year", pk="pk"),
        "record_edit record_remove": each(Employer.objects.filter(entity="STATED"), pk="pk"),
        "template_csv": [{"table": table} for table in RECORD_TYPES],
        "unsubscribe": [{"token": emails.UNSUBSCRIBE.sign(str(user("usual").pk))}],
        "accept_invitation": [
            {"token": command("grant", "invited@example.com", "--role=admin").split("/")[-2]}
        ],
        "admin:app_list": [{"app_label": "schemes"}],
    }
    for model in apps.get_app_config("schemes").get_models():
        by_names[f"admin:schemes_{model._meta.model_name}_change"] = each(model.objects, object_id="pk")[:1]
    return {name: found for names, found in by_names.items() for name in names.split()}


def visit_every_route(secrets):
    """What the release answers at each address that opens."""
    usual = {"scheme": "VALVES", "reference": "STATED", "table": "employers", "year": "2019-20"}
    particular, admin, answers = arguments_by_route(), browser("admin"), []
    for name, arguments in patterns(get_resolver()):
        for values in (usual | each for each in particular.get(name, [{}])):
            if not values.keys() >= set(arguments):
                continue
            address = reverse(name, kwargs={each: values[each] for each in arguments})
            address += "?levy_year=2019-20" if name == "api:scheme_levy" else ""
            caller = "choosy" if "alert" in name else "admin"
            headers = {"Authorization": f"Bearer {secrets[caller]}"} if name.startswith("api:") else {}
            response = admin.get(address, headers=headers, follow=True)
            if response.status_code == 200:
                kind = response["Content-Type"].partition(";")[0]
                answer = {"route": name, "address": address, "caller": caller, "type": kind}
                if kind.endswith("json"):
                    answer["json"] = json.loads(response.content)
                elif kind == "text/csv":
                    answer["csv"] = b"".join(response).decode()
                answers.append(answer)
    return answers


def leave_every_task_queued():
    """As when the processes are stopped with work in the broker."""
    app.loader.import_default_modules()
    year = scoring.load_levy_year().model_dump_json()
    for name in app.tasks:
        if not name.startswith("celery."):
            app.send_task(name, (year, False) if name.endswith("work_out_averages") else ())


def main(out):
    call_command("migrate", verbosity=0)
    install.install(PASSWORD)
    add_records()
    add_people()
    add_plans()
    add_corrections()
    add_the_rest()
    secrets = {
        "admin": command("issue_token", "admin@example.com"),
        "choosy": tokens.issue(user("choosy"), "A spreadsheet"),
    }
    answers = visit_every_route(secrets)
    command("export", "--out", out.with_name("export.xlsx"))
    do_the_work()
    leave_every_task_queued()
    out.write_text(json.dumps({"password": PASSWORD, "tokens": secrets, "answers": answers}))


main(Path(sys.argv[1]))
