"""Apps, middleware, templates, languages and static files."""

from pathlib import Path
from typing import Any

import frontend
from midline import environment
from midline.settings.accounts import ACCOUNT_APPS, ACCOUNT_MIDDLEWARE
from midline.settings.api import API_APPS

DEBUG = environment.flag("DEBUG")
DEMO = environment.flag("DEMO")

# Ours come first, so that their templates replace those of the libraries.
INSTALLED_APPS = [
    "frontend",
    "studies",
    "midline",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "pghistory",
    "pgtrigger",
    *ACCOUNT_APPS,
    *API_APPS,
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "midline.monitoring.requests.observe",
    "midline.refusals.guard",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    *ACCOUNT_MIDDLEWARE,
    "frontend.middleware.ConflictMiddleware",
]
ROOT_URLCONF = "midline.urls"
AUTH_USER_MODEL = "studies.User"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TEMPLATES: list[dict[str, Any]] = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "frontend.context.navigation",
            ]
        },
    }
]
if DEBUG:  # an edited template shows at once
    TEMPLATES[0]["APP_DIRS"] = False
    TEMPLATES[0]["OPTIONS"]["loaders"] = ["django.template.loaders.app_directories.Loader"]
FORM_RENDERER = "frontend.forms.Renderer"
# Messages name children by their code, so they stay on the server and out of cookies.
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("de", "Deutsch")]
LOCALE_PATHS = [Path(frontend.__file__).parent / "locale"]
FORMAT_MODULE_PATH = "frontend.formats"
TIME_ZONE = environment.text("TIME_ZONE", "UTC")

STATIC_URL = "/static/"
STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.AppDirectoriesFinder", "midline.static.PlotlyFinder"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_ALLOW_ALL_ORIGINS = False

LOG_DETAILS = environment.flag("LOG_DETAILS", DEBUG)
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "midline.monitoring.logs.JsonFormatter", "details": LOG_DETAILS}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "midline": {"level": "INFO"},
        "studies": {"level": "INFO"},
    },
}
