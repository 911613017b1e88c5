from django.urls import include, path

from portal.admin.site import site
from portal.mail.views import outbox

urlpatterns = [
    path("", include("portal.pages.urls")),
    path("", include("portal.access.urls")),
    path("", include("portal.alerts.urls")),
    path("", include("portal.api.urls")),
    path("", include("portal.monitoring.urls")),
    path("", include("portal.what_if.urls")),
    path("", include("portal.insight.urls")),
    path("staff/", include("portal.registry.urls")),
    path("staff/", include("portal.bookkeeping.urls")),
    path("", include("portal.audit.urls")),
    path("", include("portal.cases.urls")),
    path("admin/", site.urls),
    path("", include("portal.levy.urls")),
    path("", include("portal.outside.urls")),
    path("", include("portal.evidence.urls")),
    path("", include("portal.impact.urls")),
    path("", include("portal.status.urls")),
    path("staff/mail/", outbox, name="outbox"),
    path("staff/", include("portal.staff.urls")),
]
