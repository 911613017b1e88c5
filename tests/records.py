"""Stores made-up records the way that users do, and lets the worker finish."""

from contextlib import contextmanager, nullcontext
from datetime import timedelta

from django.test import TestCase

from portal.access.models import Membership, User
from portal.monitoring.new_schemes import give_starting_plan
from schemes.intake.batch import Batch, Place
from schemes.intake.tables import make_row
from schemes.models import Accounts, Score
from schemes.month_ends import uk_today
from schemes.rescoring.signals import schemes_added
from schemes.store import Edit, correct, store

PASSWORD = "a long test password"
HEALTHY = {
    "turnover": 20_000_000,
    "pre_tax_profit": 1_500_000,
    "employee_remuneration": 4_000_000,
    "employees": 100,
    "cash": 2_000_000,
    "debtors": 3_000_000,
    "current_assets": 6_000_000,
    "fixed_assets": 8_000_000,
    "trade_creditors": 1_000_000,
    "current_liabilities": 4_000_000,
    "long_term_liabilities": 1_000_000,
    "shareholders_funds": 9_000_000,
    "retained_earnings": 7_000_000,
}
STRUGGLING = HEALTHY | {"pre_tax_profit": -2_000_000, "cash": 50_000, "trade_creditors": 3_500_000}


def days_ago(days):
    return uk_today() - timedelta(days=days)


def accounts(reference, figures=HEALTHY, *, ended=550, filed=400, **columns):
    """A row of accounts, whose period ended and which was filed so many days ago."""
    dates = {"period_end": days_ago(ended), "filed_on": None if filed is None else days_ago(filed)}
    return {"reference": reference, **dates, **figures, **columns}


def batch_of(**tables):
    batch = Batch()
    for table, rows in tables.items():
        for number, values in enumerate(rows, start=2):
            batch.rows[table].append(make_row(table, values, Place(f"{table}.csv", row=number), uk_today()))
    return batch


def workers():
    """Runs the tasks that the block queues, as a worker would once it had committed."""
    return TestCase.captureOnCommitCallbacks(execute=True)


@contextmanager
def no_starting_plan():
    """Schemes made in the block have no triggers, so that a test meets only the breaches that it sets up."""
    was_connected = schemes_added.disconnect(give_starting_plan)
    try:
        yield
    finally:
        if was_connected:
            schemes_added.connect(give_starting_plan)


def load(*, starting_plan=False, **tables):
    """New schemes get the starting plan, as they do in life, only if it is asked for."""
    with workers(), nullcontext() if starting_plan else no_starting_plan():
        return store(batch_of(**tables), reason="Test data")


def correct_figures(reference, ended=550, **figures):
    """Corrects the set in use, as staff do. Returns the change set."""
    key = {"reference": reference, "period_end": days_ago(ended)}
    held = Accounts.in_use(reference, key["period_end"])
    edit = Edit("accounts", key | {name: getattr(held, name) for name in figures}, key | figures)
    with workers():
        return correct([edit], reason="Mistyped").change_set


def current(reference):
    return Score.objects.current().get(entity=reference)


def person(email, role=None, *, scheme=None, entity=None, is_staff=False):
    user = User.objects.create_user(email, PASSWORD, is_staff=is_staff)
    if role:
        Membership.objects.create(user=user, role=role, scheme_id=scheme, entity_id=entity)
    return user
