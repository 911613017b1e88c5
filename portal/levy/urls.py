from django.urls import include, path

from portal.levy import entering, page

for_year = [
    path("funding/", entering.funding, name="levy_funding"),
    path("members/", entering.members, name="levy_members"),
    path("guarantees/<str:reference>/", entering.certification, name="levy_certification"),
    path("asset-backed/add/", entering.asset_backed, name="levy_asset_add"),
    path("asset-backed/<int:pk>/", entering.asset_backed, name="levy_asset_edit"),
    path("invoice/", entering.invoice, name="levy_invoice"),
    path("invoice/bands/", entering.invoice_bands, name="levy_invoice_bands"),
]

urlpatterns = [
    path("schemes/<str:scheme>/levy/", page.levy, name="levy"),
    path("schemes/<str:scheme>/levy/<slug:year>/", include(for_year)),
]
