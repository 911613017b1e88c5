"""The admin of any record type. Django lists and searches; the pages that write are all replaced."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.helpers import AdminForm
from django.contrib.admin.templatetags.admin_urls import add_preserved_filters
from django.contrib.admin.utils import unquote
from django.db import models
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html

from portal.access.models import User
from portal.admin.forms import AdminRemovalForm, CorrectionForm
from portal.corrections.owner_search import with_id
from portal.corrections.views import PERMANENT
from portal.ui.record_changes import NOUNS
from schemes.selectors.record_types import RecordType

MOST_COLUMNS = 6


class RecordAdmin(admin.ModelAdmin[Any]):
    actions = None
    list_per_page = 50
    show_facets = admin.ShowFacets.NEVER
    search_help_text = "Search by name, company number or scheme id."

    kind: RecordType

    @classmethod
    def options_for(cls, kind: RecordType) -> dict[str, Any]:
        """The class attributes that differ from one record type to another."""
        columns = {name: kind.model._meta.get_field(each) for name, each in kind.attributes.items()}
        key = [columns[name] for name in kind.table.key]
        shown = list(dict.fromkeys([*key, *columns.values()]))[:MOST_COLUMNS]
        subjects = [
            "" if each.primary_key else f"{each.name}__"
            for each in key
            if each.is_relation or each.primary_key
        ]
        return {
            "kind": kind,
            "list_display": [_named(field) if field.is_relation else field.name for field in shown],
            "list_select_related": [field.name for field in shown if field.is_relation],
            "list_filter": [field.name for field in columns.values() if _has_few_options(field)],
            "ordering": [field.attname for field in key],
            "search_fields": [subject + field for subject in subjects for field in ("pk", "name")],
        }

    @property
    def noun(self) -> str:
        return NOUNS.get(self.kind.name, str(self.opts.verbose_name))

    def has_module_permission(self, request: HttpRequest) -> bool:
        return request.user.is_staff

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_staff

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.is_staff

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_staff

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.kind.name not in PERMANENT and self.has_change_permission(request, obj)

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> HttpResponse:
        record = None if object_id is None else self.get_object(request, unquote(object_id))
        if object_id is not None and record is None:
            return self._gone(request)
        stored = self.kind.values(record) if record else None
        is_open = self.has_change_permission(request, record)
        if request.method == "POST" and not is_open:
            messages.error(request, "Nothing was saved, because this record has been replaced.")
        data = request.POST if request.method == "POST" and is_open else None
        form = CorrectionForm(self.kind, data, stored=stored, site=self.admin_site)
        if not is_open:
            del form.fields["reason"]
            for field in form.fields.values():
                field.disabled, field.help_text = True, ""
        verb = "Add" if record is None else "Correct" if is_open else "View"
        context = {
            "title": f"{verb} {self.noun}",
            "button": "Save" if is_open else "",
            "may_remove": record and self.has_delete_permission(request, record),
        }
        return self._submit(request, form, record, context)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        if self.kind.name in PERMANENT:
            raise Http404
        record = self.get_object(request, unquote(object_id))
        if record is None or not self.has_delete_permission(request, record):
            return self._gone(request)
        data = request.POST if request.method == "POST" else None
        form = AdminRemovalForm(self.kind, data, stored=self.kind.values(record))
        note = "The audit trail keeps its values, and you can revert this there."
        return self._submit(
            request, form, record, {"title": f"Remove {self.noun}", "button": "Remove", "note": note}
        )

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        record = self.get_object(request, unquote(object_id))
        if record is None:
            return self._gone(request)
        values = self.kind.values(record)
        query = {"company": values.get("reference"), "scheme": values.get("scheme"), "record": self.kind.name}
        return redirect(reverse("audit", query={name: each for name, each in query.items() if each}))

    def about(self, record: Any) -> dict[str, Any]:
        """What a record's pages say of it, beside the form."""
        values = self.kind.values(record)
        return {"reference": values.get("reference"), "scheme": values.get("scheme")}

    def _submit(
        self,
        request: HttpRequest,
        form: CorrectionForm | AdminRemovalForm,
        record: Any,
        context: dict[str, Any],
    ) -> HttpResponse:
        assert isinstance(request.user, User)
        if form.is_valid() and (outcome := form.save(request.user)):
            if outcome.change_set:
                url = reverse("audit_change_set", args=[outcome.change_set.pk])
                messages.success(
                    request, format_html('Saved. <a href="{}">See or revert the change</a>', url)
                )
            else:
                messages.info(request, "Nothing changed.")
            return redirect(self._list_url(request))
        shown = {"fields": [field.name for field in form.visible_fields()]}
        page = {
            **self.admin_site.each_context(request),
            **(self.about(record) if record else {}),
            "opts": self.opts,
            "original": record,
            "subtitle": record and str(record),
            "form": form,
            "fieldsets": AdminForm(form, [(None, shown)], {}, model_admin=self),  # type: ignore[arg-type]
            "media": self.media + form.media,
            "back": self._list_url(request),
        }
        return render(request, "admin/record.html", page | context)

    def _gone(self, request: HttpRequest) -> HttpResponse:
        messages.error(request, f"That {self.noun} has been removed or replaced. Nothing was changed.")
        return redirect(self._list_url(request))

    def _list_url(self, request: HttpRequest) -> str:
        url = reverse(f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")
        filters: dict[str, Any] = {
            "opts": self.opts,
            "preserved_filters": self.get_preserved_filters(request),
        }
        return add_preserved_filters(filters, url)


def _has_few_options(field: models.Field[Any, Any]) -> bool:
    return bool(field.choices) or isinstance(field, models.BooleanField | models.DateField)


def _named(field: models.Field[Any, Any]) -> Any:
    @admin.display(description=field.verbose_name, ordering=f"{field.name}__name")
    def column(record: models.Model) -> str | None:
        related = getattr(record, field.name)
        return with_id(related) if related else None

    column.__name__ = field.name
    return column
