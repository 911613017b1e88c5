"""`make bench` runs them all, and `make bench ONLY=name` one. They print figures and assert no times."""

import importlib
import os
import sys

import django

BENCHMARKS = ("upload_to_email", "workbook", "scale", "failures", "pdfs")

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()
for name in sys.argv[1:] or BENCHMARKS:
    importlib.import_module(f"tests.benchmarks.{name}").run()
