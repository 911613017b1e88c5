from allauth.account import views as account
from django.urls import include, path

urlpatterns = [
    path("", include("portal.pages.urls")),
    path("staff/", include("portal.staff.urls")),
    path("account/login/", account.login, name="account_login"),
    path("account/logout/", account.logout, name="account_logout"),
    path("account/inactive/", account.account_inactive, name="account_inactive"),
]
