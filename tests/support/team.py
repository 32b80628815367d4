"""What the tests of accounts, consent, audit and reprocessing share."""

import functools
import re
import time

from allauth.mfa.totp.internal import auth as totp
from django.core.files.base import ContentFile
from django.db import connection

from processing._simulator import Protocol, simulate, to_bytes
from studies.services.recordings import recording_upload

PASSWORD = "correct horse battery"


@functools.cache
def walk_bytes(seed=0):
    return to_bytes(simulate(protocol=Protocol(passes=2), seed=seed).recording, ".csv")


def upload(by, session, seed=0, name="walk.csv"):
    return recording_upload(by=by, session=session, files=[ContentFile(walk_bytes(seed), name=name)])


def give_totp(user):
    secret = totp.generate_totp_secret()
    totp.TOTP.activate(user, secret)
    return secret


def totp_code(secret):
    return totp.format_hotp_value(totp.hotp_value(secret, int(time.time()) // 30))


def link_in(text):
    """The path of the first link to our site."""
    return re.search(r"http://127\.0\.0\.1:\d+(/accounts/[^\s<]+)", text)[1]


def tables_holding(text):
    """Searches every column of every table."""
    with connection.cursor() as cursor:

        def holds(table):
            cursor.execute(f'SELECT 1 FROM "{table}" t WHERE t::text ILIKE %s LIMIT 1', [f"%{text}%"])
            return cursor.fetchone()

        return list(filter(holds, connection.introspection.table_names()))
