from django.urls import path

from portal.audit.views import history, staff

urlpatterns = [
    path("staff/audit/", staff.audit_log, name="audit"),
    path("staff/audit/log.csv", staff.download, {"as_workbook": False}, name="audit_csv"),
    path("staff/audit/log.xlsx", staff.download, {"as_workbook": True}, name="audit_xlsx"),
    path("staff/audit/<int:pk>/", staff.change_set, name="audit_change_set"),
    path("entities/<str:reference>/timeline/", history.entity_timeline, name="timeline"),
    path("schemes/<str:scheme>/history/", history.scheme_history, name="scheme_history"),
]
