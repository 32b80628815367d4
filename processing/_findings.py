"""What a reader or the engine noticed about a recording, and the verdict that follows."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from processing._text import Text

Severity = Literal["info", "warning", "error"]
Quality = Literal["good", "check", "repeat"]


@dataclass(frozen=True)
class Finding:
    """`text` says what was seen and what to do, in a physiotherapist's words."""

    code: str
    severity: Severity
    text: Text
    site: str | None = None

    @property
    def message(self) -> str:
        return str(self.text)

    def to_dict(self) -> dict[str, Any]:
        return {"code": self.code, "severity": self.severity, "message": self.message, "site": self.site}


def quality_of(findings: Iterable[Finding]) -> Quality:
    """An error means "repeat the test", a warning "check"."""
    severities = {finding.severity for finding in findings}
    return "repeat" if "error" in severities else "check" if "warning" in severities else "good"
