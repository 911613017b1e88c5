from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.core import checks

import scoring


class SchemesConfig(AppConfig):
    name = "schemes"


@checks.register
def check_score_model(**kwargs: Any) -> list[checks.CheckMessage]:
    try:
        scoring.load_model(settings.SCORE_MODEL)
    except scoring.RulesError as error:
        return [checks.Error(str(error), hint="Correct PORTAL_SCORE_MODEL.", id="schemes.E001")]
    return []
