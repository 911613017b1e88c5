from django.urls import path

from portal.setting_up import views

urlpatterns = [
    # Under invitations/, whose tokens are kept out of the logs.
    path("invitations/<str:token>/first/", views.make_first_admin, name="first_admin"),
    path("staff/new-scheme/", views.gather, name="new_scheme"),
    path("staff/schemes/<str:scheme>/companies/", views.gather, name="add_companies"),
    path("staff/schemes/<str:scheme>/confirm/", views.confirm, name="confirm_companies"),
    path("staff/schemes/<str:scheme>/trustees/", views.invite, name="invite_trustees"),
]
