"""What a gait laboratory measured: force plates, and optical angles and moments."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class LabRecording:
    mass_kg: float | None = None
