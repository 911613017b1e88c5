from importlib import import_module

from django.apps import AppConfig


class AlertsConfig(AppConfig):
    name = "portal.alerts"

    def ready(self) -> None:
        for name in ("events", "recipients", "subscriptions"):  # Connects their receivers.
            import_module(f"portal.alerts.{name}")
