from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "portal.monitoring"

    def ready(self) -> None:
        from portal.monitoring import checks  # noqa: F401
