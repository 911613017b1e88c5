from typing import Any

from django.core.management.commands import flush

from portal.audit.append_only import lifted


class Command(flush.Command):
    """Django's own, which tests with real transactions end with. The audit triggers would refuse it."""

    def handle(self, **options: Any) -> None:
        with lifted(options["database"]):
            super().handle(**options)
