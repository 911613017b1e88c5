from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiResponse

REFUSALS = (
    "400: the request is not valid. 401: there is no valid token. 404: it does not exist, or the caller may "
    "not see it. 429: too many calls; `Retry-After` gives the seconds to wait."
)


class Schema(AutoSchema):
    """Adds the refusals that every route shares."""

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        # DRF loads this class while it is still importing its views module, which `errors` needs.
        from portal.api.errors import ErrorSerializer

        describe: Any = self._get_response_for_code
        refusal = describe(OpenApiResponse(ErrorSerializer, REFUSALS), "4XX")
        return super()._get_response_bodies(direction) | {"4XX": refusal}
