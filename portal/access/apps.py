from importlib import import_module

from django.apps import AppConfig


class AccessConfig(AppConfig):
    name = "portal.access"

    def ready(self) -> None:
        import_module("portal.access.middleware")  # Connects its receiver.
