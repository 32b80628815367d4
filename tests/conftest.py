import os

import pytest
from django.conf import settings as django_settings

from midline.embedded import postgres
from midline.folder import DataFolder
from tests.support import reference
from tests.support.browser import browser, new_page, page, server, sign_in  # noqa: F401
from tests.support.flush import flush_as_erasure  # noqa: F401


def pytest_configure():
    django_settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Under xdist, a file stays in one process, and so do all the tests that share a server or an installation."""
    for item in items:
        shared = [name for name in ("server", "migrated") if name in item.fixturenames]
        group = shared[0] if shared else "-".join(item.path.with_suffix("").parts[-2:])
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _no_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _no_skips_in_ci((yield))


def _no_skips_in_ci(report):
    """CI installs all that the tests need. Only the reference recordings may be absent."""
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[2]
        if reference.ROOT.is_dir() or "reference" not in reason.lower():
            report.outcome, report.longrepr = "failed", f"A test may not be skipped in CI. {reason}"
    return report


@pytest.fixture(scope="session")
def postgres_folder():
    """A real PostgreSQL for this test process alone, started by the first test that needs a database."""
    folder = DataFolder(django_settings.DATA_DIR)
    with postgres.running(folder, settings=["fsync=off", "full_page_writes=off"]):
        yield folder


@pytest.fixture(scope="session")
def django_db_modify_db_settings(postgres_folder):
    """pytest-django asks for this before it creates the test database."""


@pytest.fixture
def run_jobs(db):
    """`run_jobs()` does in this process what a worker would, until nothing is owed. Returns how many jobs ran."""
    from studies.jobs import job_execute
    from studies.models import Job

    def run():
        tried = []
        while job := Job.objects.filter(state="owed").exclude(pk__in=tried).order_by("bulk", "pk").first():
            tried.append(job.pk)
            job_execute(job.pk)
        return len(tried)

    return run
