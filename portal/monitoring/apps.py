from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "portal.monitoring"

    def ready(self) -> None:
        from portal.monitoring import checks, new_schemes  # noqa: F401
