from django.urls import path

from portal.cases.views import following, raising

urlpatterns = [
    path("cases/", following.case_list, name="cases"),
    path("cases/<int:pk>/", following.case, name="case"),
    path("cases/<int:pk>/files/<int:file>/", following.attachment, name="case_file"),
    path("cases/<int:pk>/evidence.xlsx", following.pack, name="evidence_pack"),
    path("schemes/<str:scheme>/question/", raising.about_scheme, name="scheme_question"),
    path("entities/<str:reference>/help/", raising.entity_help, name="entity_help"),
    path("entities/<str:reference>/help/figures/", raising.send_figures, name="send_figures"),
    path("entities/<str:reference>/help/<slug:topic>/", raising.about_entity, name="raise_case"),
]
