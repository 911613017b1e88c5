from django.urls import path

from portal.funding import views

urlpatterns = [
    path("schemes/<str:scheme>/funding/", views.funding, name="funding"),
    path("schemes/<str:scheme>/funding/add/", views.valuation, name="valuation_add"),
    path("schemes/<str:scheme>/funding/<int:pk>/", views.valuation, name="valuation_edit"),
]
