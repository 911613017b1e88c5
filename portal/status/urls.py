from django.urls import path

from portal.status import outbox, views

urlpatterns = [
    path("staff/status/", views.status, name="status"),
    path("staff/mail/", outbox.outbox, name="outbox"),
]
