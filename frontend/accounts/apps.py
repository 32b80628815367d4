from importlib import import_module

from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "frontend.accounts"

    def ready(self) -> None:
        import_module("frontend.accounts.signals")
