"""Settings. Everything that an operator may change is an environment variable; see docs/operations.md."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from django.utils.functional import lazy

from portal.api.settings import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: F401
from portal.data_folder import data_folder, last_address, secret_key
from scoring import DEFAULT_MODEL

django_stubs_ext.monkeypatch()
env = environ.Env()

DATA_DIR = data_folder()
SCORE_MODEL = env.str("PORTAL_SCORE_MODEL", "") or DEFAULT_MODEL
# Lazy, so that commands which store nothing do not write a key.
SECRET_KEY = env.str("PORTAL_SECRET_KEY", "") or lazy(secret_key, str)(DATA_DIR)
REQUIRE_SECOND_APPROVER = env.bool("PORTAL_REQUIRE_SECOND_APPROVER", False)
DEBUG = env.bool("PORTAL_DEBUG", False)

# Where users reach the portal. The host checks and the TLS settings follow from it.
PORTAL_URL = (env.str("PORTAL_URL", "") or last_address(DATA_DIR)).rstrip("/")
ALLOWED_HOSTS = [urlsplit(PORTAL_URL).hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [PORTAL_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PORTAL_URL.startswith("https://")

INSTALLED_APPS = [
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "schemes",
    "schemes.companies_house",
    "portal",
    "portal.access",
    "portal.alerts",
    "portal.api",
    "portal.audit",
    "portal.cases",
    "portal.impact",
    "portal.levy",
    "portal.mail",
    "portal.monitoring",
    "portal.pages",
    "portal.status",
    "portal.what_if",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "portal.access.middleware.IdleSignOutMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "portal.access.middleware.RequireTwoStepMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
]
ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"

# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
_package = Path(__file__).parent
_assets = _package if (_package / "templates").is_dir() else _package.parent
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "portal.alerts.context.unread_alerts",
            ],
            "builtins": [
                "django.contrib.humanize.templatetags.humanize",
                "portal.pages.templatetags.navigation",
                "portal.pages.templatetags.scores",
            ],
        },
    }
]
FORM_RENDERER = "portal.pages.forms.Renderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [_assets / "static"]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DATA_DIR / "uploads"

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db("DATABASE_URL")
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "portal.sqlite3"}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # IMMEDIATE takes the write lock at the start, so a second writer waits instead of failing.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
    }
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# In the database, so that limits on sign-ins and API calls hold across processes and restarts.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "portal_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

REDIS_URL = env.str("REDIS_URL", "")
BROKER_FILE = DATA_DIR / "broker.sqlite3"
CELERY_BROKER_URL = REDIS_URL or f"sqla+sqlite:///{BROKER_FILE}"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
if REDIS_URL:
    # A change to the records must not be kept waiting by a broker that is down.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 5}
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULER = "portal.serving.scheduler:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "heartbeat": {"task": "portal.status.tasks.heartbeat", "schedule": 30},
    "email-alerts": {"task": "portal.alerts.tasks.email_alerts", "schedule": 60},
    "send-mail": {"task": "portal.mail.tasks.send_mail", "schedule": 15},
    "keep-scores-current": {"task": "schemes.tasks.keep_scores_current", "schedule": 60},
    "check-companies-house": {"task": "schemes.companies_house.tasks.check_companies", "schedule": 60},
    "sweep-uploads": {"task": "portal.tasks.sweep_uploads", "schedule": 60},
    "resume-analyses": {"task": "portal.impact.tasks.resume_analyses", "schedule": 60},
    "prune-broker": {"task": "portal.tasks.prune_broker", "schedule": 3600},
}

COMPANIES_HOUSE_API_KEY = env.str("COMPANIES_HOUSE_API_KEY", "").strip()
COMPANIES_HOUSE_API_URL = (
    env.str("COMPANIES_HOUSE_API_URL", "") or "https://api.company-information.service.gov.uk"
)
COMPANIES_HOUSE_DOCUMENT_URL = (
    env.str("COMPANIES_HOUSE_DOCUMENT_URL", "") or "https://document-api.company-information.service.gov.uk"
)

EMAIL_URL = env.str("EMAIL_URL", "")
EMAIL_BACKEND = "portal.mail.backends.FolderBackend"
if EMAIL_URL:
    vars().update(env.email_url("EMAIL_URL"))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("PORTAL_EMAIL_FROM", "") or "Pension Score Portal <portal@localhost>"

AUTH_USER_MODEL = "access.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_ADAPTER = "portal.access.adapter.AccountAdapter"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
PASSWORD_RESET_TIMEOUT = 2 * 60 * 60
IDLE_MINUTES = env.int("PORTAL_IDLE_MINUTES", 30)
REQUIRE_TWO_STEP = env.bool("PORTAL_REQUIRE_TWO_STEP", False)
MFA_ADAPTER = "portal.access.adapter.MFAAdapter"
MFA_ALLOW_UNVERIFIED_EMAIL = True  # Accepting an invitation is what proves an address.
MFA_TOTP_ISSUER = "Pension Score Portal"
MFA_TOTP_TOLERANCE = 1
# Sign-ins are throttled by address, which behind a proxy must come from X-Forwarded-For.
ALLAUTH_TRUSTED_PROXY_COUNT = env.int("PORTAL_PROXY_COUNT", int(PORTAL_URL.startswith("https://")))

LANGUAGE_CODE = "en-gb"
TIME_ZONE = CELERY_TIMEZONE = "Europe/London"
USE_TZ = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}},
}
