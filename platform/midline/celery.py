"""The Celery app. Messages hold only the number of a job, and the database knows what is owed."""

import os

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "midline.settings")

app = Celery("midline", include=["studies.tasks"])
app.conf.update(broker_url=settings.BROKER_URL, task_ignore_result=True)
app.set_default()
