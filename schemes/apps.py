from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.core import checks
from django.db.backends.signals import connection_created

import scoring
from schemes.db.lookups import tune_planner
from scoring.rules import rule_files


class SchemesConfig(AppConfig):
    name = "schemes"

    def ready(self) -> None:
        from schemes.events.from_records import find_events
        from schemes.rescoring.signals import rescored

        rescored.connect(find_events)
        rule_files.use_rules_in(settings.DATA_DIR)
        connection_created.connect(tune_planner)


@checks.register
def check_score_model(**kwargs: Any) -> list[checks.CheckMessage]:
    try:
        scoring.load_model(settings.SCORE_MODEL)
    except scoring.RulesError as error:
        return [checks.Error(str(error), hint="Correct PORTAL_SCORE_MODEL.", id="schemes.E001")]
    return []


@checks.register
def check_rule_files(**kwargs: Any) -> list[checks.CheckMessage]:
    """Only warnings, since a file that is not in use should not stop the portal."""
    causes = [f"{path} is ignored, because a built-in file has that name." for path in rule_files.shadowed()]
    for ids, load in (
        (scoring.model_ids, scoring.load_model),
        (scoring.levy_year_ids, scoring.load_levy_year),
    ):
        for each in ids():
            try:
                load(each)
            except scoring.RulesError as error:
                causes.append(str(error))
    return [checks.Warning(cause, id="schemes.W001") for cause in causes]
