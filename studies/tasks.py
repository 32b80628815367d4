from celery import shared_task
from django.db import close_old_connections

from studies.job_runner import runner


@shared_task(acks_late=True, reject_on_worker_lost=True, ignore_result=True)
def job_run(job_pk: int) -> None:
    """If this raises, the message is dropped and the job stays owed, for the sweep to send again."""
    close_old_connections()
    runner.run(job_pk)
