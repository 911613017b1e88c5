from django.apps import AppConfig


class AlertsConfig(AppConfig):
    name = "portal.alerts"

    def ready(self) -> None:
        from portal.alerts import raising, subscriptions  # noqa: F401
