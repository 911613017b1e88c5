import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from portal.configuration import garbage_collection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

application = get_wsgi_application()

get_resolver().check()  # Imports every view.
garbage_collection.spare()
