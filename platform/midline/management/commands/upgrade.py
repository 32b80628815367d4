from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from midline.folder import DataFolder
from midline.upgrade import upgrade
from studies.services.accounts import first_account_path


class Command(BaseCommand):
    help = "Creates the tables, or makes a backup and migrates them. `midline serve` does this by itself."

    def handle(self, **options: Any) -> None:
        upgrade(DataFolder(settings.DATA_DIR))
        self.stdout.write("The database is up to date.")
        if path := first_account_path():
            self.stdout.write(f"Create the first account with this link. It works once: {settings.SITE_URL}{path}")
