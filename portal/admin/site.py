from typing import Any

from django.contrib import admin
from django.contrib.admin.views.autocomplete import AutocompleteJsonView
from django.http import HttpRequest
from django.urls import URLPattern, URLResolver, include, path, re_path
from django.views.decorators.cache import never_cache

from portal.access.visibility import staff_only
from portal.admin.accounts import AccountsAdmin
from portal.admin.records import RecordAdmin
from portal.corrections.owner_search import with_id
from schemes.models import Accounts
from schemes.selectors.record_types import RECORD_TYPES


class _Suggestions(AutocompleteJsonView):
    """With ids, since two companies can share a name."""

    def serialize_result(self, obj: Any, to_field_name: str) -> dict[str, str]:
        return {"id": obj.pk, "text": with_id(obj)}


class Site(admin.AdminSite):
    """It has no sign-in, sign-out or password pages, so the portal's own and their rules apply."""

    site_header = site_title = "Pension Score Portal"
    index_title = "All records"
    index_template = app_index_template = "admin/record_types.html"
    enable_nav_sidebar = False

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        return staff_only(view if cacheable else never_cache(view))

    def autocomplete_view(self, request: HttpRequest) -> Any:
        return _Suggestions.as_view(admin_site=self)(request)

    def get_urls(self) -> list[URLPattern | URLResolver]:
        guard = self.admin_view
        return [
            path("", guard(self.index), name="index"),
            path("autocomplete/", guard(self.autocomplete_view), name="autocomplete"),
            path("jsi18n/", guard(self.i18n_javascript, cacheable=True), name="jsi18n"),
            re_path(r"^(?P<app_label>schemes)/$", guard(self.app_index), name="app_list"),
            *(
                path(f"{model._meta.app_label}/{model._meta.model_name}/", include(each.urls))
                for model, each in self._registry.items()
            ),
        ]


site = Site()
site.disable_action("delete_selected")
for _kind in RECORD_TYPES.values():
    _admin = AccountsAdmin if _kind.model is Accounts else RecordAdmin
    site.register(_kind.model, _admin, **_admin.options_for(_kind))
