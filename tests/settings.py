import os
import tempfile

# Set before the real settings are read, so that no test can touch an install's data.
_folder = tempfile.TemporaryDirectory(prefix="portal-tests-")
os.environ["PORTAL_DATA_DIR"] = _folder.name
for _name in ("PORTAL_SCORE_MODEL", "PORTAL_URL", "EMAIL_URL", "COMPANIES_HOUSE_API_KEY", "PORTAL_GAZETTE"):
    os.environ.pop(_name, None)
for _name in ("TENANT", "CLIENT_ID", "CLIENT_SECRET"):
    os.environ.pop(f"PORTAL_MICROSOFT_{_name}", None)

from portal.settings import *  # noqa: E402, F403

CELERY_BROKER_URL = "memory://"
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
