from django.urls import path

from portal.pages import entities, portfolio, schemes, site, sources, workbooks

urlpatterns = [
    path("", schemes.home, name="home"),
    path("about/", site.about, name="about"),
    path("healthz", site.healthz, name="healthz"),
    path("schemes/<str:scheme>/", schemes.scheme, name="scheme"),
    path("schemes/<str:scheme>/workbook.xlsx", workbooks.scheme_workbook, name="scheme_workbook"),
    path("entities/<str:reference>/what-if.xlsx", workbooks.entity_workbook, name="what_if_workbook"),
    path("entities/", portfolio.portfolio, name="portfolio"),
    path("entities/<str:reference>/", entities.overview, name="entity"),
    path("entities/<str:reference>/records/", entities.records, name="entity_records"),
    path("entities/<str:reference>/accounts/<int:pk>/", sources.accounts, name="accounts"),
    path("entities/<str:reference>/accounts/<int:pk>/original/", sources.accounts_file, name="accounts_file"),
    path("entities/<str:reference>/scores/<int:pk>/", entities.past_score, name="past_score"),
]
