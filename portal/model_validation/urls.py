from django.urls import path

from portal.model_validation import views

urlpatterns = [path("staff/model-monitoring/", views.model_monitoring, name="model_monitoring")]
