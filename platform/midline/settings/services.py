"""Database, broker, files and mail: embedded in the data folder unless a variable names another."""

import re
from contextlib import suppress
from typing import Any

import dj_database_url

from midline import environment
from midline.embedded import postgres, valkey
from midline.errors import CommandError
from midline.folder import DataFolder

_folder = DataFolder.configured()
_folder.create()
DATA_DIR = _folder.path
SECRET_KEY = environment.text("SECRET_KEY") or _folder.secret_key.read_text().strip()


def _database_address() -> dict[str, Any]:
    url = environment.text("DATABASE_URL")
    if not url:
        host = str(postgres.socket_folder(_folder))
        return {"NAME": postgres.DATABASE, "USER": postgres.ROLE, "HOST": host, "PORT": 5432}
    with suppress(ValueError):
        if url.startswith(("postgres://", "postgresql://")):
            return dict(dj_database_url.parse(url))
    raise CommandError("MIDLINE_DATABASE_URL must be like postgresql://USER:PASSWORD@HOST/NAME, percent-encoded.")


_database = _database_address()
DATABASES = {
    "default": {
        **_database,
        "ENGINE": "django.db.backends.postgresql",
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
        "OPTIONS": {"connect_timeout": 5, **_database.get("OPTIONS", {})},
    }
}
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "midline_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

BROKER_URL = re.sub("^valkey", "redis", environment.text("BROKER_URL")) or valkey.url(_folder)
JOB_TIME_LIMIT_S = environment.number("JOB_SECONDS", 300)
JOB_MEMORY_LIMIT_MB = environment.number("JOB_MEMORY_MB", 4096)

MEDIA_ROOT = environment.text("FILES_DIR") or _folder.files
FILE_UPLOAD_TEMP_DIR = _folder.incoming
DISK_RESERVE_MB = environment.number("DISK_RESERVE_MB", 100)
DATA_UPLOAD_MAX_NUMBER_FILES = 1000
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
STORAGES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "midline.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if environment.text("S3_BUCKET"):
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": environment.text("S3_BUCKET"),
            "endpoint_url": environment.text("S3_ENDPOINT_URL") or None,
            "region_name": environment.text("S3_REGION") or None,
            "access_key": environment.text("S3_ACCESS_KEY") or None,
            "secret_key": environment.text("S3_SECRET_KEY") or None,
            "file_overwrite": False,  # django-storages would replace a file of the same name
            "max_memory_size": 16 * 2**20,  # and would hold a file of any size in memory
        },
    }

EMAIL_HOST = environment.text("EMAIL_HOST")
EMAIL_CONFIGURED = bool(EMAIL_HOST)
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_CONFIGURED else 'dummy'}.EmailBackend"
EMAIL_PORT = environment.number("EMAIL_PORT", 587)
EMAIL_HOST_USER = environment.text("EMAIL_USER")
EMAIL_HOST_PASSWORD = environment.text("EMAIL_PASSWORD")
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = environment.flag("EMAIL_TLS", True) and not EMAIL_USE_SSL
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.text("EMAIL_FROM", "midline@localhost")
