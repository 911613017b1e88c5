from django.urls import path

from portal.explain_score import views
from portal.explain_score.why_changed import why_changed

urlpatterns = [
    path("entities/<str:reference>/headroom/", views.headroom, name="headroom"),
    path("entities/<str:reference>/why/", why_changed, name="why_changed"),
    path("entities/<str:reference>/check/", views.data_check, name="data_check"),
    path("entities/<str:reference>/models/", views.compare_models, name="compare_models"),
]
