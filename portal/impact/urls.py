from django.urls import path

from portal.impact import views

urlpatterns = [
    path("impact/", views.analyses, name="impact"),
    path("impact/<int:pk>/", views.analysis, name="impact_analysis"),
    path("impact/<int:pk>/results.xlsx", views.workbook, name="impact_workbook"),
    path("impact/<int:pk>/companies.csv", views.companies, name="impact_companies"),
    path("impact/<int:pk>/delete/", views.delete, name="impact_delete"),
]
