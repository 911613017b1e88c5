from django.urls import path

from portal.uploads import downloads, review_views, upload_views

urlpatterns = [
    path("upload/", upload_views.upload, name="upload"),
    path("uploads/", review_views.queue, name="reviews"),
    path("uploads/<int:pk>/", review_views.review, name="review"),
    path("uploads/<int:pk>/progress/", review_views.progress, name="upload_progress"),
    path("uploads/<int:pk>/pdfs/", upload_views.pdfs, name="upload_pdfs"),
    path("templates/tables.xlsx", downloads.template_workbook, name="template_workbook"),
    path("templates/<slug:table>.csv", downloads.template_csv, name="template_csv"),
    path("export.xlsx", downloads.export, name="export"),
    path("originals/<int:pk>/", review_views.original, name="original"),
    path("changes/<int:pk>/", upload_views.change_set, name="change_set"),
]
