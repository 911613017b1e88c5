import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

application = get_wsgi_application()

# What start-up loads lives for good. Out of the collector's sight, it no longer slows large pages.
get_resolver().check()  # Imports every view.
gc.freeze()
