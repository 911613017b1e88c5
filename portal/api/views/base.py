from collections.abc import Callable
from typing import Any, TypeVar, cast

from django.db.models import Model, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.serializers import Serializer

from portal.access.models import User
from portal.access.visibility import entities_for, schemes_for
from schemes.intake.references import normalise_reference, normalise_scheme_id
from schemes.models import Entity, Scheme

M = TypeVar("M", bound=Model)


class Route(GenericAPIView[Any]):
    # No docstring: the schema would give it to every route that lacks its own.

    @property
    def caller(self) -> User:
        return cast(User, self.request.user)

    def entity(self, reference: str) -> Entity:
        return _find(entities_for(self.caller), normalise_reference, reference)

    def scheme(self, scheme: str) -> Scheme:
        return _find(schemes_for(self.caller), normalise_scheme_id, scheme)

    def parameters(self, serializer: type[Serializer[Any]]) -> dict[str, Any]:
        checked = serializer(data=self.request.query_params)
        checked.is_valid(raise_exception=True)
        return dict(checked.validated_data)


class FileRoute(Route):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # Whatever the caller accepts, the file is of its own type and an error is JSON.
        return super().perform_content_negotiation(request, force=True)


def _find(visible: QuerySet[M], normalise: Callable[[str], str], text: str) -> M:
    try:
        key = normalise(text)
    except ValueError:
        raise Http404 from None
    return get_object_or_404(visible, pk=key)
