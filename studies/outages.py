"""Tells trouble with the machines, which passes, from a fault in a file or in Midline, which does not."""

import errno

from botocore import exceptions as s3
from django.db import InterfaceError, OperationalError

_DISK_FULL = (errno.ENOSPC, errno.EDQUOT)
_DISK_FULL_SQLSTATE = "53100"


def causes(error: BaseException | None) -> list[BaseException]:
    """The exception, and those that led to it."""
    chain: list[BaseException] = []
    while error is not None and error not in chain:
        chain.append(error)
        error = error.__cause__ or error.__context__
    return chain


def is_disk_full(error: BaseException) -> bool:
    return any(
        getattr(cause, "errno", None) in _DISK_FULL or getattr(cause, "sqlstate", None) == _DISK_FULL_SQLSTATE
        for cause in causes(error)
    )


def is_outage(error: BaseException) -> bool:
    return is_disk_full(error) or any(_is_away(cause) for cause in causes(error))


def _is_away(error: BaseException) -> bool:
    if isinstance(error, s3.ClientError):
        return int(error.response.get("ResponseMetadata", {}).get("HTTPStatusCode", 0)) >= 500
    return getattr(error, "errno", None) in (errno.EIO, errno.ESTALE) or isinstance(
        error, OperationalError | InterfaceError | ConnectionError | s3.ConnectionError | s3.HTTPClientError
    )
