from django.urls import path

from portal.corrections import views

urlpatterns = [
    path("add/<slug:table>/", views.add, name="record_add"),
    path("edit/<slug:table>/<str:pk>/", views.edit, name="record_edit"),
    path("remove/<slug:table>/<int:pk>/", views.delete, name="record_remove"),
]
