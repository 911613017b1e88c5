from django.urls import path

from portal.what_if import views

urlpatterns = [
    path("entities/<str:reference>/what-if/", views.what_if, name="what_if"),
    path("entities/<str:reference>/what-if/<int:pk>/", views.scenario, name="scenario"),
    path("entities/<str:reference>/what-if/<int:pk>/delete/", views.delete, name="scenario_delete"),
    path("schemes/<str:scheme>/scenarios/", views.scenarios, name="scenarios"),
]
