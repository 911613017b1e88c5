"""Events between accounts. They are invented, as are the creditor and the lender."""

from dataclasses import replace
from datetime import timedelta

from portal.access.models import User
from portal.demo.companies import reference
from portal.demo.portfolio import QUILLMERE
from portal.events.notes import add_note
from schemes.events.recording import Happening, record
from schemes.models import Charge, Event
from schemes.month_ends import uk_today


def create() -> None:
    today = uk_today()

    def befell(code: str, kind: str, days_ago: int, text: str) -> Happening:
        on = today - timedelta(days=days_ago)
        return Happening(reference=reference(code), kind=kind, key="demo", on=on, text=text)

    petition = "Hobbleworth Grain Limited, a fictional creditor, asked the court to wind the company up."
    record([befell("TG", "winding_up_petition", 6, petition)], Event.Source.GAZETTE)

    charged = (today - Charge.objects.get(entity=reference("QC")).created_on).days
    strike_off = befell("QT", "strike_off_proposed", 75, "The registrar gave notice to strike it off.")
    stopped = befell("QT", "strike_off_stopped", 54, "The registrar stopped the strike-off.")
    at_the_register = [
        befell("QC", "new_charge", charged, "It gave a charge to Marrowgate Bank plc, a fictional lender."),
        befell("GS", "accounts_late", 95, "Its next accounts were due, and have not been filed."),
        replace(
            strike_off, withdrawn_on=stopped.on, withdrawal="It filed its overdue confirmation statement."
        ),
        stopped,
    ]
    record(at_the_register, Event.Source.REGISTER)

    trustee = User.objects.get(email="trustee@example.com")
    heard = "The finance director told us that its largest customer will not renew its contract."
    add_note(trustee, reference("QC"), QUILLMERE, today - timedelta(days=12), Event.Severity.AMBER, heard)
