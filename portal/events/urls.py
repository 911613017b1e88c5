from django.urls import path

from portal.events import views

urlpatterns = [
    path("entities/<str:reference>/events/", views.events, name="events"),
    path("entities/<str:reference>/events/notes/new/", views.add, name="note_add"),
    path("entities/<str:reference>/events/notes/<int:pk>/withdraw/", views.withdraw, name="note_withdraw"),
]
