"""Lets transactional tests empty the database afterwards, which the audit trail otherwise refuses."""

import pytest
from django.db.backends.postgresql.operations import DatabaseOperations


@pytest.fixture(scope="session", autouse=True)
def flush_as_erasure():
    execute = DatabaseOperations.execute_sql_flush

    def execute_as_erasure(self, statements):
        execute(self, ["SET LOCAL midline.erasing = 'on'", *statements])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "execute_sql_flush", execute_as_erasure)
        yield
