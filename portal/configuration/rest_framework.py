from typing import Any

REST_FRAMEWORK: dict[str, Any] = {
    # No sessions: one that is still owed its second step must not reach the data this way.
    "DEFAULT_AUTHENTICATION_CLASSES": ["portal.api.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_METADATA_CLASS": None,  # The schema describes the routes, so OPTIONS need not.
    "DEFAULT_PAGINATION_CLASS": "portal.api.pagination.Pages",
    "DEFAULT_SCHEMA_CLASS": "portal.api.openapi.Schema",
    "DEFAULT_THROTTLE_CLASSES": ["rest_framework.throttling.UserRateThrottle"],
    "DEFAULT_THROTTLE_RATES": {"user": "1200/minute", "uploads": "60/hour"},
    "EXCEPTION_HANDLER": "portal.api.errors.as_json",
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Pension Score Portal",
    "DESCRIPTION": "Insolvency scores of the employers and guarantors of UK pension schemes. They reproduce "
    "methods published by the Pension Protection Fund, and are not official PPF scores.",
    "VERSION": "1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [
        "portal.api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
}
