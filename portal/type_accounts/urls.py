from django.urls import path

from portal.type_accounts import views

urlpatterns = [
    path("accounts/new/", views.type_accounts, name="type_accounts"),
    path("accounts/<int:pk>/correct/", views.correct, name="correct_accounts"),
]
