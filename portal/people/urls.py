from allauth.account import views as allauth
from django.urls import include, path, re_path

from portal.people import account, directory, members

# Named one by one, so that allauth's sign-up and its change of address are not served.
_sign_in = [
    path("login/", allauth.login, name="account_login"),
    path("logout/", allauth.logout, name="account_logout"),
    path("inactive/", allauth.account_inactive, name="account_inactive"),
    path("reauthenticate/", allauth.reauthenticate, name="account_reauthenticate"),
    path("password/change/", allauth.password_change, name="account_change_password"),
    path("password/reset/", allauth.password_reset, name="account_reset_password"),
    path("password/reset/done/", allauth.password_reset_done, name="account_reset_password_done"),
    path(
        "password/reset/key/done/",
        allauth.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        allauth.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("two-step/", include("allauth.mfa.urls")),
]

urlpatterns = [
    path("account/", account.account, name="account"),
    path("account/", include(_sign_in)),
    path("invitations/<slug:token>/", account.accept_invitation, name="accept_invitation"),
    path("schemes/<str:scheme>/people/", members.scheme_people, name="scheme_people"),
    path("entities/<str:reference>/people/", members.entity_people, name="entity_people"),
    path("roles/<int:pk>/", members.change_role, name="change_role"),
    path("roles/<int:pk>/remove/", members.remove, name="remove_role"),
    path("roles/<int:pk>/resend/", members.resend, name="resend_invitation"),
    path("staff/people/", directory.people, name="people"),
    path("staff/people/<int:pk>/", directory.person, name="person"),
    path("staff/people/<int:pk>/<slug:action>/", directory.act, name="person_action"),
]
