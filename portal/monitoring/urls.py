from django.urls import path

from portal.monitoring import views

urlpatterns = [
    path("schemes/<str:scheme>/monitoring/", views.plan, name="monitoring_plan"),
    path("schemes/<str:scheme>/monitoring/copy/", views.copy_plan, name="plan_copy"),
    path("schemes/<str:scheme>/monitoring/triggers/add/", views.add_trigger, name="trigger_add"),
    path("schemes/<str:scheme>/monitoring/triggers/<int:pk>/", views.edit_trigger, name="trigger_edit"),
    path("schemes/<str:scheme>/monitoring/breaches/", views.breaches, name="breaches"),
    path("schemes/<str:scheme>/monitoring/breaches/<int:pk>/", views.breach, name="breach"),
    path("schemes/<str:scheme>/monitoring/actions/<int:pk>/", views.action, name="action"),
    path("schemes/<str:scheme>/monitoring/log/", views.log, name="monitoring_log"),
]
