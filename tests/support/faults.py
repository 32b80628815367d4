"""Settings for real processes that meet faults: files that misbehave by their name, short waits, a small demo."""

import datetime
import sys

from django.apps import AppConfig

from midline.settings import *  # noqa: F403
from midline.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.support.faults.Faults"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


class Faults(AppConfig):
    name = "tests.support"

    def ready(self):
        from studies import jobs

        jobs.KINDS["analysis"] = "tests.support.faulty_job"
        jobs.LEASE, jobs.RESEND_AFTER = datetime.timedelta(seconds=5), datetime.timedelta(seconds=2)
        if {"serve", "shell"} & set(sys.argv):
            from studies.demo import siegen, simulated

            siegen.load = simulated._visit = lambda *arguments: None
