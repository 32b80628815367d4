"""What a file's name says."""

import re
from datetime import datetime

_MOMENT = re.compile(
    r"(?<!\d)(?P<year>(?:19|20)\d\d)[-_.]?(?P<month>\d\d)[-_.]?(?P<day>\d\d)"
    r"(?:[-_ T]{0,3}(?P<hour>\d\d)[-_.:h]?(?P<minute>\d\d)(?:[-_.:m]?(?P<second>\d\d))?)?(?!\d)"
)
_DAY_FIRST = re.compile(r"(?<![\d.])(?P<day>\d\d)\.(?P<month>\d\d)\.(?P<year>(?:19|20)\d\d)(?!\d)")


def started_at_from_name(name: str) -> datetime | None:
    """The local time in a name such as `20240131-093000_Walk.xlsx`; midnight if it holds only a date."""
    for match in (*_MOMENT.finditer(name), *_DAY_FIRST.finditer(name)):
        parts = {unit: int(value) for unit, value in match.groupdict().items() if value}
        for units in (parts, ("year", "month", "day")):
            try:
                return datetime(**{unit: parts[unit] for unit in units})  # type: ignore[arg-type]
            except ValueError:
                continue
    return None
