from django.urls import path

from portal.companies_house import views

urlpatterns = [
    path("companies-house/", views.status, name="registry"),
    path("companies-house/search/", views.search, name="registry_search"),
    path("companies-house/add/", views.add, name="registry_add"),
]
