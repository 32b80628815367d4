from celery import shared_task

from studies.jobs import job_execute


@shared_task(acks_late=True, reject_on_worker_lost=True, ignore_result=True)
def job_run(job_pk: int) -> None:
    job_execute(job_pk)
