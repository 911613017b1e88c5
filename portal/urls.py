from django.urls import include, path

from portal.admin.site import site

urlpatterns = [
    path("", include("portal.pages.urls")),
    path("", include("portal.people.urls")),
    path("", include("portal.setting_up.urls")),
    path("", include("portal.alerts.urls")),
    path("", include("portal.api.urls")),
    path("", include("portal.monitoring.urls")),
    path("", include("portal.board_paper.urls")),
    path("", include("portal.funding.urls")),
    path("", include("portal.events.urls")),
    path("", include("portal.what_if.urls")),
    path("", include("portal.explain_score.urls")),
    path("staff/", include("portal.companies_house.urls")),
    path("staff/", include("portal.type_accounts.urls")),
    path("staff/", include("portal.drafts.urls")),
    path("", include("portal.audit.urls")),
    path("", include("portal.cases.urls")),
    path("admin/", site.urls),
    path("", include("portal.levy.urls")),
    path("", include("portal.outside_scores.urls")),
    path("", include("portal.model_validation.urls")),
    path("", include("portal.impact.urls")),
    path("", include("portal.status.urls")),
    path("staff/", include("portal.corrections.urls")),
    path("staff/", include("portal.uploads.urls")),
]
