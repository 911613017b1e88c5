import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from portal.audit.append_only import MODELS, lifted
from portal.people import grants
from schemes.models import ChangeSet


def assert_refused(statement):
    with (
        pytest.raises(IntegrityError, match="append-only"),
        transaction.atomic(),
        connection.cursor() as cursor,
    ):
        cursor.execute(statement)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("statement", ["UPDATE {} SET id = id", "DELETE FROM {}"])
def test_the_database_refuses_to_alter_an_audit_row(book, model, statement):
    grants.make_admin("new@example.com", actor=None)
    assert_refused(statement.format(model._meta.db_table))
    assert model.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_the_database_can_be_flushed_and_is_guarded_afterwards():
    ChangeSet.objects.create(reason="Before")
    call_command("flush", interactive=False, inhibit_post_migrate=True)
    assert not ChangeSet.objects.exists()
    ChangeSet.objects.create(reason="After")
    assert_refused("DELETE FROM schemes_changeset")


@pytest.mark.django_db(transaction=True)
def test_migrating_puts_back_triggers_that_were_lost():
    ChangeSet.objects.create(reason="Kept")
    with lifted():
        assert ChangeSet.objects.update(reason="Rewritten") == 1
        call_command("migrate", verbosity=0)
        assert_refused("DELETE FROM schemes_changeset")
