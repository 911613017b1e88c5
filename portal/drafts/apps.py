from importlib import import_module

from django.apps import AppConfig


class DraftsConfig(AppConfig):
    name = "portal.drafts"

    def ready(self) -> None:
        import_module("portal.drafts.tasks")  # Connects its receiver.
