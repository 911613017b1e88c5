from django.urls import path

from portal.alerts import views

urlpatterns = [
    path("alerts/", views.inbox, name="alerts"),
    path("alerts/unsubscribe/<str:token>/", views.unsubscribe, name="unsubscribe"),
    path("schemes/<str:scheme>/alerts/", views.scheme_settings, name="scheme_alerts"),
    path("entities/<str:reference>/alerts/", views.entity_settings, name="entity_alerts"),
]
