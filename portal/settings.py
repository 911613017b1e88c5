SECRET_KEY = "x"
INSTALLED_APPS = ["schemes"]
TIME_ZONE = "Europe/London"
USE_TZ = True
SCORE_MODEL = "dnb-consultation"
