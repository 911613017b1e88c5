from django.urls import include, path
from drf_spectacular.views import SpectacularJSONAPIView

from portal.api import errors, pages
from portal.api.views import alerts, board_paper, entities, events, levy, schemes, uploads

routes = [
    path("schemes/", schemes.SchemeList.as_view(), name="schemes"),
    path("schemes/<str:scheme>/", schemes.SchemeDetail.as_view(), name="scheme"),
    path("schemes/<str:scheme>/alert-settings/", alerts.AlertSettings.as_view(), name="scheme_alerts"),
    path("schemes/<str:scheme>/levy/", levy.SchemeLevy.as_view(), name="scheme_levy"),
    path("schemes/<str:scheme>/report.pdf", board_paper.BoardPaper.as_view(), name="board_paper"),
    path("entities/", entities.EntityList.as_view(), name="entities"),
    path("entities/<str:reference>/", entities.EntityDetail.as_view(), name="entity"),
    path("entities/<str:reference>/scores/", entities.ScoreList.as_view(), name="scores"),
    path("entities/<str:reference>/events/", events.EventList.as_view(), name="events"),
    path("entities/<str:reference>/alert-settings/", alerts.AlertSettings.as_view(), name="entity_alerts"),
    path("entities/<str:reference>/what-if.xlsx", entities.WhatIfWorkbook.as_view(), name="what_if"),
    path("alerts/", alerts.AlertList.as_view(), name="alerts"),
    path("alert-settings/", alerts.AlertSettingsList.as_view(), name="alert_settings"),
    path("uploads/", uploads.Uploads.as_view(), name="uploads"),
    path("uploads/<int:id>/", uploads.UploadDetail.as_view(), name="upload"),
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
]

urlpatterns = [
    path("account/tokens/", pages.token_list, name="tokens"),
    path("account/tokens/<int:pk>/revoke/", pages.revoke_token, name="token_revoke"),
    path("api/", pages.reference, name="api_reference"),
    path("api/v1/", include((routes, "api"))),
    path("api/<path:rest>", errors.unknown_route, name="api_unknown"),
]
