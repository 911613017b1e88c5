from django.urls import path

from portal.staff import records, reviews, uploads

urlpatterns = [
    path("upload/", uploads.upload, name="upload"),
    path("uploads/", reviews.queue, name="reviews"),
    path("uploads/<int:pk>/", reviews.review, name="review"),
    path("originals/<int:pk>/", reviews.original, name="original"),
    path("changes/<int:pk>/", uploads.change_set, name="change_set"),
    path("add/<slug:table>/", records.add, name="record_add"),
    path("edit/<slug:table>/<str:pk>/", records.edit, name="record_edit"),
    path("remove/<slug:table>/<int:pk>/", records.delete, name="record_remove"),
]
