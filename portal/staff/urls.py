from django.urls import path

from portal.staff import downloads, records, reviews, uploads

urlpatterns = [
    path("upload/", uploads.upload, name="upload"),
    path("uploads/", reviews.queue, name="reviews"),
    path("uploads/<int:pk>/", reviews.review, name="review"),
    path("uploads/<int:pk>/progress/", reviews.progress, name="upload_progress"),
    path("templates/tables.xlsx", downloads.template_workbook, name="template_workbook"),
    path("templates/<slug:table>.csv", downloads.template_csv, name="template_csv"),
    path("export.xlsx", downloads.export, name="export"),
    path("originals/<int:pk>/", reviews.original, name="original"),
    path("changes/<int:pk>/", uploads.change_set, name="change_set"),
    path("add/<slug:table>/", records.add, name="record_add"),
    path("edit/<slug:table>/<str:pk>/", records.edit, name="record_edit"),
    path("remove/<slug:table>/<int:pk>/", records.delete, name="record_remove"),
]
