from django.urls import path

from portal.type_accounts import views

urlpatterns = [
    path("accounts/", views.drafts, name="drafts"),
    path("accounts/new/", views.type_accounts, name="type_accounts"),
    path("accounts/<int:pk>/correct/", views.correct, name="correct_accounts"),
    path("accounts/drafts/<int:pk>/", views.complete, name="complete_draft"),
    path("accounts/drafts/<int:pk>/dismiss/", views.dismiss, name="dismiss_draft"),
]
