"""Settings. A laboratory changes them through the environment: see docs/operation.md."""

import os
from datetime import timedelta
from typing import Any
from urllib.parse import unquote, urlsplit

import django_stubs_ext
import font_source_sans_pro
from django.utils.functional import lazy

from .database.embedded_postgres import EmbeddedPostgres
from .environment import (
    backup_folder,
    backup_key,
    database_variable,
    mail_server,
    outside_database,
    public_url,
    whole_number,
)
from .locations import PROJECT_ROOT, data_folder, is_demo

django_stubs_ext.monkeypatch()

BASE_DIR = PROJECT_ROOT
DEBUG = os.environ.get("VOLCAL_DEBUG") == "1"
DEMO = is_demo()


def _stored_secret_key() -> str:
    from apps.records.secrets import secret_key

    return secret_key()


# Kept in the database, so that servers hold no state and a backup holds everything.
SECRET_KEY = os.environ.get("VOLCAL_SECRET_KEY") or lazy(_stored_secret_key, str)()

PUBLIC_URL = public_url()
ALLOWED_HOSTS = [
    "127.0.0.1",
    "localhost",
    "[::1]",
    urlsplit(PUBLIC_URL).hostname,
    *os.environ.get("VOLCAL_ALLOWED_HOSTS", "").replace(",", " ").split(),
]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]

# `serve` sets this from --certificate. Any other https address means that a proxy ends TLS, and
# sets X-Forwarded-Proto and -For.
TLS_CERTIFICATE = os.environ.get("VOLCAL_SERVED_CERTIFICATE", "")
BEHIND_PROXY = PUBLIC_URL.startswith("https://") and not TLS_CERTIFICATE
if PUBLIC_URL.startswith("https://"):
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

VOLCAL_APPS = [
    "apps.records",
    "apps.accounts",
    "apps.mail",
    "apps.instruments",
    "apps.standards",
    "apps.datasheets",
    "apps.setups",
    "apps.reports",
    "apps.planning",
    "apps.fieldwork",
    "apps.calculators",
    "apps.pipettes",
    "apps.balances",
    "apps.assurance",
    "apps.portal",
    "apps.jobs",
    "apps.operation",
    "apps.exchange",
    "apps.api",
    "apps.demo",
]
INSTALLED_APPS = [
    *VOLCAL_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.postgres",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_filters",
    "django_tables2",
    "pgtrigger",
    "csp",
    "ninja",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
]

MIDDLEWARE = [
    "volcal_site.gate.health_check",
    "volcal_site.gate.size_limit",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "apps.accounts.middleware.laboratory_context",
    "apps.accounts.middleware.idle_timeout",
    "apps.records.access.AccessMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "volcal_site.urls"
WSGI_APPLICATION = "volcal_site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.static",
                "crispy_forms.templatetags.crispy_forms_filters",
                "apps.records.templatetags.pages",
            ],
        },
    }
]


def _database() -> dict[str, Any]:
    if variable := database_variable():
        outside_database("DATABASE_URL")  # refused now, and not once a worker turns to it
        return outside_database(variable)
    return EmbeddedPostgres(data_folder()).connection_settings()


DATABASES = {
    "default": {"OPTIONS": {"connect_timeout": 10}}
    | _database()
    | {"ENGINE": "django.db.backends.postgresql", "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
}
DATABASE_FOLDER = None if database_variable() else data_folder()
BACKUP_FOLDER = backup_folder()
BACKUPS_KEPT = whole_number("VOLCAL_BACKUPS_KEPT", 14, least=0)
BACKUP_KEY = backup_key()
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.Person"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AXES_FAILURE_LIMIT = 8
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS = ["code"]
AXES_USERNAME_CALLABLE = "apps.accounts.throttle.attempted_username"
AXES_CLIENT_IP_CALLABLE = "apps.accounts.throttle.client_address"
AXES_LOCKOUT_CALLABLE = "apps.accounts.throttle.locked_out"
OTP_TOTP_ISSUER = "VolCal"
SESSION_COOKIE_AGE = 60 * whole_number("VOLCAL_IDLE_MINUTES", 120)
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"

# Cookies ignore the port, so the demo needs names of its own to run beside a laboratory.
SESSION_COOKIE_NAME = "volcal_demo_session" if DEMO else "volcal_session"
CSRF_COOKIE_NAME = "volcal_demo_csrf" if DEMO else "volcal_csrf"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

_smtp = mail_server()
MAIL_IS_CONFIGURED = bool(_smtp.hostname)
EMAIL_HOST = _smtp.hostname or ""
EMAIL_USE_SSL = _smtp.scheme == "smtps"
EMAIL_USE_TLS = _smtp.scheme == "smtp+tls"
EMAIL_PORT = _smtp.port or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_HOST_USER = unquote(_smtp.username or "")
EMAIL_HOST_PASSWORD = unquote(_smtp.password or "")
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = os.environ.get("VOLCAL_MAIL_FROM", f"volcal@{urlsplit(PUBLIC_URL).hostname}")

LANGUAGE_CODE = "en-us"
USE_I18N = False
TIME_ZONE = "UTC"
FORMAT_MODULE_PATH = "volcal_site.formats"

STATIC_URL = "/static/"
FONT_FOLDER = font_source_sans_pro.font_directory
STATICFILES_DIRS = [BASE_DIR / "static", ("fonts", FONT_FOLDER)]
WHITENOISE_USE_FINDERS = True

CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"
DJANGO_TABLES2_TEMPLATE = "records/table.html"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "fontTools": {"level": "ERROR"}},
}
