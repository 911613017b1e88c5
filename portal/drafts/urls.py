from django.urls import path

from portal.drafts.views import confirming, pdfs, queue

urlpatterns = [
    path("accounts/", queue.drafts, name="drafts"),
    path("accounts/drafts/<int:pk>/", confirming.complete, name="complete_draft"),
    path("accounts/drafts/<int:pk>/dismiss/", confirming.dismiss, name="dismiss_draft"),
    path("accounts/drafts/<int:pk>/cuttings/<slug:digest>.png", confirming.cutting, name="draft_cutting"),
    path("pdfs/<int:pk>/", pdfs.pdf, name="pdf"),
    path("pdfs/<int:pk>/type/<str:reference>/", pdfs.type_from, name="type_from_pdf"),
    path("originals/<int:pk>/read/", pdfs.original, name="original_pdf"),
]
