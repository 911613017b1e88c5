from django.urls import include, path

from portal.levy import figure_views, views

for_year = [
    path("funding/", figure_views.funding, name="levy_funding"),
    path("members/", figure_views.members, name="levy_members"),
    path("guarantees/<str:reference>/", figure_views.certification, name="levy_certification"),
    path("asset-backed/add/", figure_views.asset_backed, name="levy_asset_add"),
    path("asset-backed/<int:pk>/", figure_views.asset_backed, name="levy_asset_edit"),
    path("invoice/", figure_views.invoice, name="levy_invoice"),
    path("invoice/bands/", figure_views.invoice_bands, name="levy_invoice_bands"),
]

urlpatterns = [
    path("schemes/<str:scheme>/levy/", views.levy, name="levy"),
    path("schemes/<str:scheme>/levy/<slug:year>/", include(for_year)),
]
