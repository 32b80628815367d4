import itertools
import threading

import pytest
from django.db import connection, transaction

from studies.exports import facts
from studies.exports.slots import SLOTS, SLOTS_OF_AN_ACCOUNT
from studies.services.consent import participant_withdraw
from tests.support.cohorts import make_cohort
from tests.support.factories import make_access, make_result
from tests.support.rest import Api, read_table


@pytest.mark.django_db(transaction=True)
def test_an_export_is_one_view_while_others_write(monkeypatch):
    monkeypatch.setattr(facts, "_VISITS_AT_ONCE", 2)
    pi = Api(make_access())
    cases, controls = make_cohort(pi.access.study, 2)
    before = pi.download("export/walks.csv")

    def write():
        with transaction.atomic():
            make_result(cases[1].sessions.first(), [{"speed": 2.0}])
        participant_withdraw(by=pi.access, participant=controls[1])
        connection.close()

    chunks = iter(pi.get("export/walks.csv").streaming_content)
    begun = next(chunks) + next(chunks)
    writer = threading.Thread(target=write)
    writer.start()
    writer.join(60)
    assert len(read_table(begun, "csv")) == 6
    assert begun + b"".join(chunks) == before
    assert len(pi.table("walks")) == 24 - 6 - 2


@pytest.mark.django_db(transaction=True)
def test_a_download_that_is_broken_off_leaves_no_transaction_open():
    pi = Api(make_access())
    make_cohort(pi.access.study, 1)
    for _ in range(SLOTS):
        response = pi.get("export/walks.json")
        assert len(list(itertools.islice(response.streaming_content, 2))) == 2
        assert connection.in_atomic_block
        response.close()
        assert not connection.in_atomic_block
    assert pi.post("participants/", code="A", cohort="CP").status_code == 201


def test_slow_downloads_leave_room_for_other_users(pi, statistician):
    unread = [pi.get("export/sessions.csv") for _ in range(SLOTS_OF_AN_ACCOUNT)]
    refused = pi.get("export/sessions.csv")
    assert (refused.status_code, refused["Retry-After"]) == (429, "10")
    unread += [statistician.get("export/sessions.csv") for _ in range(SLOTS - SLOTS_OF_AN_ACCOUNT)]
    assert statistician.get("export/sessions.csv").status_code == 429
    assert pi.get("participants/").status_code == 200
    assert all(response.getvalue().startswith(b"participant,") for response in unread)
    assert pi.download("export/sessions.csv")
