"""Settings. All that an operator may change is an environment variable; see docs/operator/running.md."""

import ssl
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from django.http.request import split_domain_port
from django.utils.functional import lazy

from portal.configuration import environment, mail
from portal.configuration.data_folder import data_folder, last_address, secret_key
from portal.configuration.rest_framework import (
    REST_FRAMEWORK,  # noqa: F401
    SPECTACULAR_SETTINGS,  # noqa: F401
)
from scoring import DEFAULT_MODEL

django_stubs_ext.monkeypatch()

DATA_DIR = data_folder()
SCORE_MODEL = environment.text("PORTAL_SCORE_MODEL") or DEFAULT_MODEL
REQUIRE_SECOND_APPROVER = environment.flag("PORTAL_REQUIRE_SECOND_APPROVER")

# Where users reach the portal. The host checks and the TLS settings follow from it.
PORTAL_URL = environment.origin("PORTAL_URL") or last_address(DATA_DIR)
_has_tls = PORTAL_URL.startswith("https://")
ALLOWED_HOSTS = [split_domain_port(urlsplit(PORTAL_URL).netloc)[0], "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [PORTAL_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _has_tls
SECURE_SSL_HOST = urlsplit(PORTAL_URL).netloc
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60 if _has_tls else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _has_tls
# The portal speaks no TLS itself, so an https address declares a proxy unless the count says otherwise.
_proxies = environment.number("PORTAL_PROXY_COUNT", int(_has_tls), least=0, most=10)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _proxies else None

# Lazy, so that reading the settings writes nothing.
SECRET_KEY = environment.key("PORTAL_SECRET_KEY", must_be_strong=_has_tls) or lazy(secret_key, str)(DATA_DIR)
DEBUG = environment.flag("PORTAL_DEBUG")
if DEBUG and _has_tls:
    environment.refuse("PORTAL_DEBUG", "be off when PORTAL_URL is an https address")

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
    "schemes.gazette",
    "schemes.pdf_jobs",
    "portal",
    "portal.access",
    "portal.alerts",
    "portal.api",
    "portal.audit",
    "portal.board_paper",
    "portal.cases",
    "portal.drafts",
    "portal.impact",
    "portal.levy",
    "portal.levy_estimates",
    "portal.mail",
    "portal.monitoring",
    "portal.pages",
    "portal.people",
    "portal.setting_up",
    "portal.status",
    "portal.uploads",
    "portal.what_if",
]
MIDDLEWARE = [
    "portal.configuration.middleware.ContentSecurityPolicyMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "portal.configuration.middleware.NeverCacheMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "portal.access.middleware.IdleSignOutMiddleware",
    "portal.configuration.middleware.UsableAddressMiddleware",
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
                "portal.alerts.context_processors.unread_alerts",
            ],
            "builtins": [
                "django.contrib.humanize.templatetags.humanize",
                "portal.ui.templatetags.navigation",
                "portal.ui.templatetags.scores",
            ],
        },
    }
]
FORM_RENDERER = "portal.ui.forms.Renderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [_assets / "static"]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DATA_DIR / "uploads"

_database_url = environment.url(
    "DATABASE_URL", ("postgres", "postgresql", "sqlite"), "postgres://user:password@host/name"
)
DATABASES: dict[str, dict[str, Any]] = {
    "default": environ.Env.db_url_config(_database_url)
    if _database_url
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

REDIS_URL = environment.redis_url("REDIS_URL")
BROKER_FILE = DATA_DIR / "broker.sqlite3"
CELERY_BROKER_URL = REDIS_URL or f"sqla+sqlite:///{BROKER_FILE}"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
if REDIS_URL:
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        # A change to the records must not be kept waiting by a broker that is down.
        "max_retries": 0,
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
        # Longer than any task should take. The sweep takes up a dead worker's work much sooner.
        "visibility_timeout": 60 * 60,
    }
    # Every task is safe to repeat, and a busy worker then holds no message that an idle one could take.
    CELERY_TASK_ACKS_LATE = True
if REDIS_URL.startswith("rediss:") and "ssl_" not in urlsplit(REDIS_URL).query:
    # Celery would otherwise accept any certificate.
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": ssl.CERT_REQUIRED}
# In KiB. A process that has grown beyond it is replaced once its task is done.
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 400 * 1024
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULER = "portal.status.scheduler:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "heartbeat": {"task": "portal.status.tasks.heartbeat", "schedule": 30},
    "email-alerts": {"task": "portal.alerts.tasks.email_alerts", "schedule": 60},
    "send-mail": {"task": "portal.mail.tasks.send_mail", "schedule": 15},
    "keep-scores-current": {"task": "schemes.tasks.keep_scores_current", "schedule": 60},
    "check-companies-house": {"task": "schemes.companies_house.tasks.check_companies", "schedule": 60},
    "search-gazette": {"task": "schemes.gazette.tasks.search_gazette", "schedule": 15},
    "read-pdfs": {"task": "schemes.pdf_jobs.tasks.read_pdfs", "schedule": 30},
    "email-about-drafts": {"task": "portal.drafts.tasks.email_about_drafts", "schedule": 60},
    "chase-actions": {"task": "portal.monitoring.tasks.chase_actions", "schedule": 300},
    "sweep-uploads": {"task": "portal.tasks.sweep_uploads", "schedule": 60},
    "resume-analyses": {"task": "portal.impact.tasks.resume_analyses", "schedule": 60},
    "prune-broker": {"task": "portal.tasks.prune_broker", "schedule": 3600},
}

COMPANIES_HOUSE_API_KEY = environment.text("COMPANIES_HOUSE_API_KEY")
COMPANIES_HOUSE_API_URL = (
    environment.web_address("COMPANIES_HOUSE_API_URL") or "https://api.company-information.service.gov.uk"
)
COMPANIES_HOUSE_DOCUMENT_URL = (
    environment.web_address("COMPANIES_HOUSE_DOCUMENT_URL")
    or "https://document-api.company-information.service.gov.uk"
)
GAZETTE = environment.flag("PORTAL_GAZETTE")
GAZETTE_URL = environment.web_address("PORTAL_GAZETTE_URL") or "https://www.thegazette.co.uk"

EMAIL_URL = mail.url()
vars().update(_mail_server := mail.server(EMAIL_URL))
EMAIL_MICROSOFT_SECRETS = mail.microsoft_app(EMAIL_URL)
EMAIL_TIMEOUT = 20
# Microsoft 365 refuses any sender but the mailbox, unless told otherwise.
_sender = _mail_server["EMAIL_HOST_USER"] if EMAIL_MICROSOFT_SECRETS else "portal@localhost"
DEFAULT_FROM_EMAIL = environment.sender("PORTAL_EMAIL_FROM") or f"Pension Score Portal <{_sender}>"

AUTH_USER_MODEL = "access.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_ADAPTER = "portal.people.adapter.AccountAdapter"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
PASSWORD_RESET_TIMEOUT = 2 * 60 * 60
IDLE_MINUTES = environment.number("PORTAL_IDLE_MINUTES", 30, least=1, most=14 * 24 * 60)
REQUIRE_TWO_STEP = environment.flag("PORTAL_REQUIRE_TWO_STEP")
MFA_ADAPTER = "portal.people.adapter.MFAAdapter"
MFA_ALLOW_UNVERIFIED_EMAIL = True  # The portal keeps its own record of proved addresses.
MFA_TOTP_ISSUER = "Pension Score Portal"
MFA_TOTP_TOLERANCE = 1
# Sign-ins are throttled by address, which behind a proxy must come from X-Forwarded-For.
ALLAUTH_TRUSTED_PROXY_COUNT = _proxies

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = CELERY_TIMEZONE = "Europe/London"
USE_TZ = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "portal.configuration.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}},
}
