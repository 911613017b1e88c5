from django.urls import path

from portal.board_paper import views

urlpatterns = [
    path("schemes/<str:scheme>/report/", views.meeting_report, name="meeting_report"),
]
