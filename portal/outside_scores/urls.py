from django.urls import path

from portal.outside_scores import views

urlpatterns = [
    path("entities/<str:reference>/outside/", views.outside_scores, name="outside_scores"),
    path("staff/official-scores/", views.official_agreement, name="official_agreement"),
]
