"""The Celery app. A message holds only the number of a job: the database knows what is owed."""

from celery import Celery
from django.conf import settings

_CONNECT_TIMEOUT_S = 2

app = Celery("midline", include=["studies.tasks"])
app.conf.update(
    broker_url=settings.BROKER_URL,
    broker_connection_timeout=_CONNECT_TIMEOUT_S,
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    broker_channel_error_retry=True,
    # Redis hands out an unacknowledged message again after an hour. That can be left as it is: a second delivery
    # finds the job leased, and the sweep has sent a lost one long before.
    broker_transport_options={
        "max_retries": 0,  # a request never waits for a broker that is away
        "queue_order_strategy": "priority",
        "socket_connect_timeout": _CONNECT_TIMEOUT_S,
        "socket_timeout": 5,
    },
    task_publish_retry_policy={"max_retries": 1, "interval_start": 0},  # replaces a pooled connection that has died
    task_ignore_result=True,
    task_default_queue="uploads",
    worker_prefetch_multiplier=1,
    worker_enable_prefetch_count_reduction=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_remote_control=False,
    worker_proc_alive_timeout=60,
)
app.set_default()
