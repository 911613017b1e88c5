"""Every route, with who may use it. `test_every_route` fails for a route that is missing here.

A route's arguments are about scheme ALPHA or its employer MILL, and come from `make_records`.
"""

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from portal.access.models import Membership
from portal.alerts.models import Subscription
from portal.api import tokens
from portal.api.models import Token
from portal.board_paper.models import IssuedPaper
from portal.cases.models import Appeal, Case
from portal.cases.workflow import open_case
from portal.events.notes import add_note
from portal.levy.models import Invoice
from portal.monitoring.models import Action, Breach
from portal.uploads import submissions
from portal.what_if.models import Scenario
from schemes.models import Accounts, AssetBacked, ChangeSet, Draft, Employer, PdfJob, Valuation
from schemes.store.drafts import cutting_path
from schemes.store.originals import keep
from tests.portal.impact.analyses import finished
from tests.portal.monitoring.steps import watch
from tests.records import current, days_ago

STAFF = {"admin"}
TRUSTEES = STAFF | {"trustee"}
SCHEME = TRUSTEES | {"delegate"}
COMPANY = SCHEME | {"employer"}
SIGNED_IN = COMPANY | {"outsider"}
PUBLIC = SIGNED_IN | {"stranger"}

ROUTES = [
    (PUBLIC, "about healthz account_login account_logout account_inactive mfa_authenticate"),
    (PUBLIC, "account_reset_password account_reset_password_done account_reset_password_from_key"),
    (PUBLIC, "account_reset_password_from_key_done"),
    # With a made-up token or path.
    (set(), "accept_invitation first_admin unsubscribe api_unknown"),
    # For those with two-step sign-in, which nobody here has.
    (set(), "mfa_deactivate_totp mfa_view_recovery_codes mfa_download_recovery_codes"),
    (SIGNED_IN, "home cases portfolio alerts account tokens api_reference account_change_password"),
    (SIGNED_IN, "account_reauthenticate mfa_index mfa_reauthenticate mfa_activate_totp"),
    (SIGNED_IN, "mfa_generate_recovery_codes"),
    (SIGNED_IN, "api:schemes api:entities api:alerts api:alert_settings api:uploads api:schema"),
    (COMPANY, "entity entity_records past_score entity_alerts what_if what_if_workbook"),
    (COMPANY, "headroom why_changed data_check compare_models accounts accounts_file"),
    (COMPANY, "accounts_pdf accounts_cutting"),
    (COMPANY, "outside_scores timeline entity_help raise_case send_figures"),
    (COMPANY, "api:entity api:scores api:entity_alerts api:what_if"),
    (COMPANY, "events api:events"),
    (SCHEME, "note_add"),
    (SCHEME, "scheme scheme_people scheme_alerts scheme_workbook scenarios scenario remove_role"),
    (SCHEME, "monitoring_plan trigger_add trigger_edit breaches breach monitoring_log meeting_report"),
    (SCHEME, "plan_copy action"),
    (SCHEME, "issued_paper api:board_paper"),
    (SCHEME, "api:scheme api:scheme_levy api:scheme_alerts"),
    (SCHEME, "levy levy_funding levy_members levy_certification levy_asset_add levy_asset_edit"),
    (SCHEME, "funding valuation_add valuation_edit"),
    (SCHEME, "levy_invoice levy_invoice_bands"),
    (SCHEME, "scheme_question case case_file evidence_pack"),
    (TRUSTEES, "scheme_history change_role resend_invitation scenario_delete api:upload"),
    (TRUSTEES, "note_withdraw"),
    ({"trustee"}, "token_revoke"),
    (STAFF, "entity_people people person person_action outbox upload reviews review original change_set"),
    (STAFF, "new_scheme add_companies confirm_companies invite_trustees"),
    (STAFF, "record_add record_edit record_remove"),
    (STAFF, "drafts type_accounts correct_accounts complete_draft dismiss_draft"),
    (STAFF, "draft_cutting pdf type_from_pdf original_pdf upload_pdfs"),
    (STAFF, "upload_progress template_workbook template_csv export registry registry_search registry_add"),
    (STAFF, "official_agreement model_monitoring status"),
    (STAFF, "impact impact_analysis impact_workbook impact_companies impact_delete"),
    (STAFF, "audit audit_csv audit_xlsx audit_change_set"),
]


def make_records(people):
    """Arguments under their own names, and then what differs from that for particular routes."""
    trustee = people.trustee
    for user in vars(people).values():
        Subscription.objects.get_or_create(user=user, scheme_id="ALPHA")
        Subscription.objects.create(user=user, entity_id="MILL")
    trigger = watch(amber=3_000_000)
    tokens.issue(trustee, "To revoke")
    file = SimpleUploadedFile("names.csv", b"reference,name\nMILL,Millrace Paper\n")
    upload = submissions.submit(trustee, [file]).upload
    scenario = Scenario.objects.create(
        name="A", entity_id="MILL", author=trustee, scheme_id="ALPHA", changes={}
    )
    original = keep("mill.pdf", b"%PDF", entities=["MILL"])
    spots = {"cash": {"page": 1, "box": [0, 0, 1, 1], "cutting": "abc"}}
    default_storage.save(cutting_path("abc"), ContentFile(b"A picture"))
    Accounts.objects.filter(entity="MILL").update(original=original, spots=spots)
    draft = Draft.objects.create(
        entity_id="MILL",
        period_end=days_ago(10),
        values={"comparatives": {"spots": spots}},
        doubts=["A PDF."],
    )
    appeal = Appeal(levy_year="2019-20", against="band", invoiced_on=days_ago(1), lodged_on=days_ago(0))
    case = Case(kind="appeal", title="Millrace", scheme_id="ALPHA", entity_id="MILL", raised_by=trustee)
    for_year = {"scheme_id": "ALPHA", "levy_year": "2019-20"}
    Invoice.objects.create(total=1000, **for_year)
    action = Action.objects.create(scheme_id="ALPHA", text="Ring Millrace", owner=trustee, due_on=days_ago(1))
    action.breaches.set(Breach.objects.all())
    keys = {
        "action": action,
        "impact_analysis impact_workbook impact_companies impact_delete": finished(),
        "valuation_edit": Valuation.objects.create(
            scheme_id="ALPHA", valued_on=days_ago(90), basis="ppf", assets=8e6, liabilities=9e6
        ),
        "levy_asset_edit": AssetBacked.objects.create(arrangement="The mill", **for_year),
        "case case_file evidence_pack": open_case(case, "Grounds", [original], appeal=appeal),
        "accounts accounts_file accounts_pdf accounts_cutting correct_accounts": Accounts.objects.get(
            entity="MILL"
        ),
        "complete_draft dismiss_draft draft_cutting": draft,
        "pdf type_from_pdf": PdfJob.objects.create(original=original, status="refused", problem="Locked."),
        "note_withdraw": add_note(trustee, "MILL", "ALPHA", days_ago(1), "amber", "Alpha Scheme was told."),
        "issued_paper": IssuedPaper.objects.create(
            scheme_id="ALPHA", start=days_ago(90), end=days_ago(0), pdf=b"%PDF Alpha Scheme"
        ),
        "past_score": current("MILL"),
        "change_role remove_role resend_invitation": Membership.objects.get(user=people.delegate),
        "person person_action": people.employer,
        "token_revoke": Token.objects.get(name="To revoke"),
        "trigger_edit": trigger,
        "breach": Breach.objects.get(),
        "scenario scenario_delete": scenario,
        "review upload_progress upload_pdfs": upload,
        "original original_pdf": upload.originals.get(),
        "change_set audit_change_set": ChangeSet.objects.first(),
        "record_edit record_remove": Employer.objects.get(scheme="ALPHA"),
    }
    common = {
        "scheme": "ALPHA",
        "reference": "MILL",
        "table": "employers",
        "id": upload.pk,
        "action": "restore",
        "digest": "abc",
        "year": "2019-20",
    }
    common |= dict.fromkeys(("token", "rest", "uidb36", "key"), "x") | {
        "topic": "question",
        "file": original.pk,
    }
    particular = {name: {"pk": record.pk} for names, record in keys.items() for name in names.split()}
    return common, particular | {"levy_certification": {"reference": "BANK"}}
