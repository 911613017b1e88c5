from importlib import import_module

from django.apps import AppConfig


class PdfJobsConfig(AppConfig):
    name = "schemes.pdf_jobs"

    def ready(self) -> None:
        import_module("schemes.pdf_jobs.tasks")  # Connects its receiver.
