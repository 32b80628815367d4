from typing import Any

from django.apps import AppConfig, apps
from django.core.management import call_command
from django.db.models.signals import post_migrate


class MidlineConfig(AppConfig):
    name = "midline"

    def ready(self) -> None:
        from midline import celery  # noqa: F401

        post_migrate.connect(_create_cache_table, sender=apps.get_app_config("studies"))


def _create_cache_table(*, using: str, **kwargs: Any) -> None:
    call_command("createcachetable", database=using, verbosity=0)
