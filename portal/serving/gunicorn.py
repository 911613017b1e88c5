"""The production web server: `gunicorn -c python:portal.serving.gunicorn`. Its flags override these."""

from portal import settings
from portal.configuration import environment
from portal.configuration.readiness import exit_unless_ready

wsgi_app = "portal.wsgi:application"
bind = "127.0.0.1:8000"
workers = environment.number("WEB_CONCURRENCY", 2, least=1, most=1000)
# With threads, a long upload or export does not count as a hung worker.
threads = 4
preload_app = True
control_socket_disable = True
# PORTAL_PROXY_COUNT alone says whether to believe a proxy's headers.
secure_scheme_headers: dict[str, str] = {}

# Through the portal's own formatter, since some addresses are secrets.
logconfig_dict = settings.LOGGING | {
    "loggers": {name: {"level": "INFO", "propagate": True} for name in ("gunicorn.access", "gunicorn.error")}
}
access_log_format = '%(h)s %({x-forwarded-for}i)s "%(r)s" %(s)s %(B)s %(M)sms'


def on_starting(server: object) -> None:
    exit_unless_ready()
