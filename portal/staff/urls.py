from django.urls import path

from portal.staff import records, uploads

urlpatterns = [
    path("upload/", uploads.upload, name="upload"),
    path("changes/<int:pk>/", uploads.change_set, name="change_set"),
    path("add/<slug:table>/", records.add, name="record_add"),
    path("edit/<slug:table>/<str:pk>/", records.edit, name="record_edit"),
    path("remove/<slug:table>/<int:pk>/", records.delete, name="record_remove"),
]
