from django.apps import AppConfig


class AlertsConfig(AppConfig):
    name = "portal.alerts"

    def ready(self) -> None:
        from portal.alerts import (
            recipients,  # noqa: F401
            subscriptions,  # noqa: F401
        )
