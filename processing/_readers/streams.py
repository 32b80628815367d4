"""What a format's reader returns: signals as the file holds them, each with the clock that it ran on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from processing._findings import Finding
from processing._readers.table import Table
from processing._recording import Floats

Kind = Literal["acc", "gyr", "mag"]


@dataclass(eq=False)
class Clock:
    """What a file says about when its rows were sampled. Any part may be missing.

    `counter` numbers the samples. `wrap` is where the times or the counter start again from 0. `rough_hz` is a rate
    that the file suggests but does not prove, as when its times are rounded to whole seconds.
    """

    times_s: Floats | None = None
    counter: Floats | None = None
    stated_hz: float | None = None
    wrap: float | None = None
    rough_hz: float | None = None
    rounded_away: bool = False
    started_at: datetime | None = None
    epoch_s: float | None = None


@dataclass(eq=False)
class Stream:
    """Three axes of one quantity, of shape (rows, 3), with NaN where the file has no value.

    `unit` turns the values and `limit` into SI; None if the file does not say. `aliases` are other names of the
    sensor. Where several streams give the same quantity of a sensor, the one with the highest `rank` is used.
    """

    label: str
    kind: Kind
    values: Floats
    unit: float | None
    clock: Clock
    table: Table | None = None
    file: str = ""
    aliases: tuple[str, ...] = ()
    limit: float | None = None
    rank: int = 0

    def __post_init__(self) -> None:
        self.label = "".join(character for character in self.label[:100] if character.isprintable()).strip()
        self.file = self.file or (self.table.name if self.table else "")


@dataclass
class Context:
    """What a reader may use besides its own table, and where it notes what it assumed."""

    tables: Sequence[Table] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def beside(self, table: Table) -> list[Table]:
        """The other tables in the same folder."""
        return [other for other in self.tables if other is not table and other.path.parent == table.path.parent]

    def note(self, finding: Finding) -> None:
        if finding not in self.findings:
            self.findings.append(finding)
