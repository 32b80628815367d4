"""The stored data. Rules that the database can express are constraints and triggers here; the rest are in services."""

from studies.models import audit, intake, invitation, lab, reprocessing, snapshot, threshold, token  # noqa: F401
from studies.models.analysis import Analysis, Origin, Quality, Stride, Trace, Walk
from studies.models.job import Job
from studies.models.participant import Cohort, Match, Participant, TherapyBlock
from studies.models.recording import Correction, Recording, RecordingFile
from studies.models.session import Session, Timepoint
from studies.models.study import Membership, Role, Study
from studies.models.user import User

__all__ = [
    "Analysis",
    "Cohort",
    "Correction",
    "Job",
    "Match",
    "Membership",
    "Origin",
    "Participant",
    "Quality",
    "Recording",
    "RecordingFile",
    "Role",
    "Session",
    "Stride",
    "Study",
    "TherapyBlock",
    "Timepoint",
    "Trace",
    "User",
    "Walk",
]
