from importlib import import_module

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class AuditConfig(AppConfig):
    name = "portal.audit"

    def ready(self) -> None:
        import_module("portal.audit.causes")  # Connects its receiver.
        post_migrate.connect(import_module("portal.audit.append_only").install, sender=self)
