from allauth.account import views as account
from django.urls import include, path

from portal.mail.views import outbox

urlpatterns = [
    path("", include("portal.pages.urls")),
    path("", include("portal.alerts.urls")),
    path("", include("portal.api.urls")),
    path("", include("portal.monitoring.urls")),
    path("staff/mail/", outbox, name="outbox"),
    path("staff/", include("portal.staff.urls")),
    path("account/login/", account.login, name="account_login"),
    path("account/logout/", account.logout, name="account_logout"),
    path("account/inactive/", account.account_inactive, name="account_inactive"),
]
