from django.conf import settings

from scoring.models import ScoreModel, load_model


def live_model() -> ScoreModel:
    """The model that this portal scores with."""
    return load_model(settings.SCORE_MODEL)
