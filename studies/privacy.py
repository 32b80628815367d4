"""How sensitive each stored field is. A test fails on any field that is not classed, here or beside its model."""

from enum import StrEnum, auto
from typing import Any

from django.db.models import Field


class Privacy(StrEnum):
    TECHNICAL = auto()
    """Keys, states and the study's set-up. Says nothing about a person."""
    STAFF = auto()
    """About a member of the team."""
    PSEUDONYMOUS = auto()
    """About a child, under their code. A statistician may have it."""
    IDENTIFYING = auto()
    """Could tell who a child is: birth month, calendar dates, file names and raw files. Never for a statistician."""
    FREE_TEXT = auto()
    """Notes and reasons, in which people can write anything. Treated as identifying, and searched in an erasure."""
    SECRET = auto()
    """Credentials and their hashes. Never shown and never audited."""


CLASSES: dict[tuple[str, str], Privacy] = {}


def classify(model_name: str, **names_by_class: str) -> None:
    """`classify("Match", technical="id study", pseudonymous="case control")`"""
    for privacy, names in names_by_class.items():
        CLASSES.update({(model_name, name): Privacy(privacy) for name in names.split()})


def privacy_of(field: "Field[Any, Any]") -> Privacy | None:
    return CLASSES.get((field.model.__name__, field.name))


classify(
    "User",
    technical="id is_demo session_epoch",
    staff="email name is_active is_site_admin may_create_studies last_login created_at",
    secret="password",
)
classify(
    "Study",
    technical="""id version slug name description credit is_simulated state require_mfa walkway_m passes rate_hz sites
        window_min_days window_max_days primary_outcomes score_names analysis_settings created_at""",
    identifying="reader_answers",
)
classify("Membership", technical="id study", staff="user role expires_on")
classify(
    "Invitation",
    technical="id study mailed valid_until state",
    staff="email role expires_on may_create_studies invited_by",
    secret="token_sha256",
)
classify(
    "Participant",
    technical="id version study",
    pseudonymous="code cohort sex gmfcs subtype affected_side consent_version assent_version",
    identifying="birth_month consent_date assent_date withdrawn_on created_at",
    free_text="notes",
)
classify("Match", technical="id version study", pseudonymous="case control")
classify(
    "TherapyBlock",
    technical="id version study",
    pseudonymous="participant number therapy treatments_planned treatments_given",
    identifying="start_date end_date",
    free_text="notes",
)
classify(
    "Session",
    technical="id version study is_imported",
    pseudonymous="""participant block timepoint condition height_m mass_kg sensor_height_m six_minute_distance_m
        standing_angles_deg scores imported_age_years imported_day""",
    identifying="date created_at",
    free_text="notes",
)
classify(
    "Recording",
    technical="id study is_imported status current review chosen counts",
    staff="uploaded_by",
    pseudonymous="session test sha256",
    identifying="stated_date started_at reader_answers problem questions created_at",
    free_text="review_reason",
)
classify("RecordingFile", technical="id recording size", pseudonymous="sha256", identifying="file name")
classify(
    "Correction",
    technical="id study recording kind undone",
    staff="created_by",
    identifying="change created_at",
    free_text="reason",
)
classify(
    "Analysis",
    technical="id study recording origin is_simulated method_version settings sources",
    pseudonymous="input_sha256 quality events parameters missing curves",
    identifying="inputs findings file_facts created_at",
)
classify("Walk", technical="id analysis number excluded", pseudonymous="start_s end_s parameters")
classify("Stride", technical="id analysis number walk steady", pseudonymous="start_s end_s side parameters")
classify("Trace", technical="id analysis key rate_hz", identifying="samples")
classify(
    "Job",
    technical="id study kind recording payload batch bulk state attempts lease progress analysis",
    staff="requested_by",
    identifying="problem lease_until sent_at created_at finished_at",
)
classify("Reprocessing", technical="id study batch settings state created_at", staff="requested_by")
classify(
    "AuditEntry",
    technical="id study by_worker step action subject subject_pk recording",
    staff="actor",
    pseudonymous="participant",
    identifying="at before after",
    free_text="reason",
)
