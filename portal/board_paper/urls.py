from django.urls import path

from portal.board_paper import views

urlpatterns = [
    path("schemes/<str:scheme>/report/", views.meeting_report, name="meeting_report"),
    path("schemes/<str:scheme>/report/issued/<int:pk>/", views.issued_paper, name="issued_paper"),
]
