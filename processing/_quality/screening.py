"""A recording on its way through the checks that can change it."""

from dataclasses import replace

from processing._findings import Finding, Severity
from processing._quality.activity import activity_of
from processing._recording import Recording, Span
from processing._text import Text


class Screening:
    """`sensors` and `activities` hold, by site, the sensors that are still trusted."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.sensors = recording.by_site
        self.activities = {site: activity_of(sensor, recording.rate_hz) for site, sensor in self.sensors.items()}
        self.findings = list(recording.findings)
        self._gaps = list(recording.gaps)

    def say(self, code: str, severity: Severity, text: Text, site: str | None = None) -> None:
        self.findings.append(Finding(code, severity, text, site))

    def drop(self, site: str) -> None:
        del self.sensors[site], self.activities[site]

    def exchange(self, one: str, other: str) -> None:
        self.sensors[one], self.sensors[other] = self.sensors[other], self.sensors[one]
        self.activities[one], self.activities[other] = self.activities[other], self.activities[one]

    def distrust(self, site: str, span: Span) -> None:
        """No stride will be measured in this span."""
        self._gaps.append((self.sensors[site].label, span))

    def result(self) -> Recording:
        sites = {sensor: site for site, sensor in self.sensors.items()}
        sensors = tuple(replace(sensor, site=sites.get(sensor)) for sensor in self.recording.sensors)
        return replace(self.recording, sensors=sensors, gaps=tuple(self._gaps), findings=tuple(self.findings))
