from django.urls import path

from portal.pages import accounts, company, home, portfolio, public, scheme, workbooks

urlpatterns = [
    path("", home.home, name="home"),
    path("about/", public.about, name="about"),
    path("healthz", public.healthz, name="healthz"),
    path("schemes/<str:scheme>/", scheme.scheme, name="scheme"),
    path("schemes/<str:scheme>/workbook.xlsx", workbooks.scheme_workbook, name="scheme_workbook"),
    path("entities/<str:reference>/what-if.xlsx", workbooks.entity_workbook, name="what_if_workbook"),
    path("entities/", portfolio.portfolio, name="portfolio"),
    path("entities/<str:reference>/", company.overview, name="entity"),
    path("entities/<str:reference>/records/", company.records, name="entity_records"),
    path("entities/<str:reference>/accounts/<int:pk>/", accounts.accounts, name="accounts"),
    path(
        "entities/<str:reference>/accounts/<int:pk>/original/", accounts.accounts_file, name="accounts_file"
    ),
    path("entities/<str:reference>/accounts/<int:pk>/read/", accounts.accounts_pdf, name="accounts_pdf"),
    path(
        "entities/<str:reference>/accounts/<int:pk>/cuttings/<slug:digest>.png",
        accounts.accounts_cutting,
        name="accounts_cutting",
    ),
    path("entities/<str:reference>/scores/<int:pk>/", company.past_score, name="past_score"),
]
