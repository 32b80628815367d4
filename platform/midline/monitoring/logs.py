"""One JSON object a line."""

import datetime
import json
import logging
import traceback
from collections.abc import Mapping
from typing import Any

from studies.outages import causes

# These write whole sentences that can quote a request or a value.
_UNTEMPLATED = ("django.security", "py.warnings")


class JsonFormatter(logging.Formatter):
    """Leaves out all that could quote data: of arguments it keeps the numbers, of exceptions the type and the place.

    What is known to be harmless is passed as `extra={"facts": {...}}`. `details` keeps everything, for debugging.
    """

    def __init__(self, *, details: bool = False) -> None:
        super().__init__()
        self.details = details

    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, Any] = {
            "time": datetime.datetime.fromtimestamp(record.created, datetime.UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": record.getMessage() if self.details else _harmless_message(record),
            **getattr(record, "facts", {}),
        }
        if record.exc_info and record.exc_info[1]:
            entry["exceptions"] = [self._describe(error) for error in causes(record.exc_info[1])]
        return json.dumps(entry, default=str)

    def _describe(self, error: BaseException) -> dict[str, Any]:
        frames = traceback.extract_tb(error.__traceback__)
        return {
            "type": type(error).__qualname__,
            "code": getattr(error, "errno", None) or getattr(error, "sqlstate", None),
            **({"message": str(error)} if self.details else {}),
            "stack": [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames],
        }


def _harmless_message(record: logging.LogRecord) -> str:
    if record.name.startswith(_UNTEMPLATED) or not isinstance(record.msg, str):
        return f"{record.module}.{record.funcName}"
    if not record.args:
        return record.msg.partition(":")[0]  # by custom, the particulars follow a colon
    try:
        if isinstance(record.args, Mapping):
            return record.msg % {name: _harmless(value) for name, value in record.args.items()}
        return record.msg % tuple(_harmless(value) for value in record.args)
    except (TypeError, ValueError):
        return record.msg


def _harmless(value: object) -> object:
    return value if isinstance(value, int | float) else f"<{type(value).__name__}>"
