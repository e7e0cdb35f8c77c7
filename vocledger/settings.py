"""Django settings. An installation changes them through environment variables only."""

import datetime as dt
from pathlib import Path
from typing import Any

from vocledger import environment

_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent  # a wheel holds them inside the package

DATA_FOLDER = environment.data_folder()
SECRET_KEY = environment.secret_key(DATA_FOLDER)
DEBUG = False

# Addresses. An https address means that a proxy in front does the encrypting, and says so in X-Forwarded-Proto.

PUBLIC_URL = environment.public_url()  # for links in mail and on paper; blank where it is not known
TRUST_URL = ""  # where a phone gets the certificate of `serve --https`, which sets it
ALLOWED_HOSTS = environment.allowed_hosts()
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PUBLIC_URL.startswith("https://")
if SECURE_SSL_REDIRECT:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_HOST = PUBLIC_URL.removeprefix("https://")
    SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^trust/$", r"^static/"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
else:
    SECURE_CROSS_ORIGIN_OPENER_POLICY = None  # browsers refuse it over plain HTTP

INSTALLED_APPS = [
    "vocledger",
    "reports",
    "imports",
    "compliance",
    "materials",
    "facilities",
    "ledger",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "facilities.access.reset_time_zone",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "vocledger.urls"
WSGI_APPLICATION = "vocledger.wsgi.application"

# Pages

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "vocledger.navigation.page_frame",
            ],
            "builtins": [
                "django.templatetags.static",
                "ledger.templatetags.ledger",
                "compliance.templatetags.verdicts",
            ],
        },
    }
]
MANUAL_FOLDER = _ASSETS / "docs"
FORM_RENDERER = "vocledger.navigation.FormRenderer"
CSRF_FAILURE_VIEW = "vocledger.errors.stale_form"
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # no collectstatic step
USE_I18N = False
FORMAT_MODULE_PATH = "vocledger.formats"
TIME_ZONE = "UTC"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

# Sign-in

AUTH_USER_MODEL = "facilities.Person"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 24 * 3600
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = dt.timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # one person's slips must not lock a shared tablet
AXES_LOCKOUT_TEMPLATE = "registration/locked_out.html"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False
OTP_TOTP_ISSUER = "VOC Ledger"

# Mail and logging

EMAIL_HOST = environment.text("VOCLEDGER_SMTP_HOST")
MAIL_ENABLED = bool(EMAIL_HOST)
_SMTP_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_SMTP_SECURITY = environment.one_of("VOCLEDGER_SMTP_SECURITY", *_SMTP_PORTS)
EMAIL_PORT = environment.whole_number("VOCLEDGER_SMTP_PORT", _SMTP_PORTS[_SMTP_SECURITY])
EMAIL_USE_TLS, EMAIL_USE_SSL = _SMTP_SECURITY == "starttls", _SMTP_SECURITY == "tls"
EMAIL_BACKEND = "vocledger.mail.Backend"
EMAIL_HOST_USER = environment.ascii_text("VOCLEDGER_SMTP_USER") if MAIL_ENABLED else ""
EMAIL_HOST_PASSWORD = environment.ascii_text("VOCLEDGER_SMTP_PASSWORD") if MAIL_ENABLED else ""
EMAIL_CA_FILE = environment.certificate_file("VOCLEDGER_SMTP_CA") if MAIL_ENABLED else ""
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.mail_address("VOCLEDGER_MAIL_FROM", "VOC Ledger <vocledger@localhost>")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {"refusals": {"()": "vocledger.logs.NoTracebackForRefusals"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["refusals"]}},
    "root": {
        "handlers": ["console"],
        "level": environment.one_of("VOCLEDGER_LOG_LEVEL", "warning", "info", "debug", "error").upper(),
    },
    "loggers": {"django": {"handlers": [], "level": "NOTSET"}, "waitress.queue": {"level": "ERROR"}},
}

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["facilities.api.protocol.TokenAuthentication"],
    "DEFAULT_THROTTLE_CLASSES": ["facilities.api.protocol.TokenThrottle"],
    "DEFAULT_PARSER_CLASSES": ["facilities.api.protocol.ExactJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "facilities.api.protocol.Paging",
    "DEFAULT_SCHEMA_CLASS": "facilities.api.schema.Schema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "facilities.api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
    "UNICODE_JSON": False,
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 1024 * 1024  # of a body, files aside
SPECTACULAR_SETTINGS = {"TITLE": "VOC Ledger", "VERSION": "1", "POSTPROCESSING_HOOKS": []}

# Database

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_SQLITE = {
    "ENGINE": "vocledger.sqlite",
    "NAME": DATA_FOLDER / "vocledger.sqlite3",
    "OPTIONS": {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA synchronous=FULL; PRAGMA cache_size=-32000",
    },
}
_DATABASE: dict[str, Any] = environment.postgresql() or _SQLITE
DATABASES = {"default": {**_DATABASE, "CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}}

# Background work

CELERY_BROKER_URL = environment.text("REDIS_URL", "memory://")
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "global_keyprefix": environment.text("VOCLEDGER_REDIS_PREFIX", "vocledger") + ":",
    # A save must not wait for a dead Redis. Its message is dropped, and a sweep takes the work up.
    "socket_connect_timeout": 1,
    "socket_timeout": 2,
    "max_retries": 0,
}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None  # the workers and beat wait for Redis for ever
TASK_RUNNER = "celery" if environment.text("REDIS_URL") else "local"  # the command line and the tests use "inline"
CELERY_TASK_DEFAULT_QUEUE = "verdicts"
CELERY_TASK_ROUTES = {  # slow work has a queue of its own, so that it holds up no verdict
    "ledger.run_job": {"queue": "jobs"},
    "reports.back_up": {"queue": "jobs"},
    "compliance.review": {"queue": "jobs"},
    "compliance.review_all": {"queue": "jobs"},
    "compliance.mail_alerts": {"queue": "jobs"},
    "reports.review": {"queue": "jobs"},
    "vocledger.jobs_heartbeat": {"queue": "jobs"},
}
LONG_TASKS = {"ledger.run_job", "reports.back_up"}  # under `serve`, these have a process to themselves
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # keeps no file, so a crash leaves none to mend
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
SWEEP_SECONDS = environment.whole_number("VOCLEDGER_SWEEP_SECONDS", 30)
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "results": {"task": "compliance.sweep", "schedule": SWEEP_SECONDS},
    "alerts": {"task": "compliance.review_all", "schedule": SWEEP_SECONDS},
    "verdicts heartbeat": {"task": "vocledger.verdicts_heartbeat", "schedule": SWEEP_SECONDS},
    "jobs heartbeat": {"task": "vocledger.jobs_heartbeat", "schedule": SWEEP_SECONDS},
    "sessions": {"task": "vocledger.clear_sessions", "schedule": 6 * 3600},
    "reports": {"task": "reports.sweep", "schedule": 2 * SWEEP_SECONDS},
    "jobs": {"task": "ledger.sweep", "schedule": SWEEP_SECONDS},
    "backup": {"task": "reports.back_up", "schedule": 3600},  # it makes one when the last is a day old
}
