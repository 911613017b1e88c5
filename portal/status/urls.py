from django.urls import path

from portal.status import views

urlpatterns = [path("staff/status/", views.status, name="status")]
