"""The analysis settings in a PI's words."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from studies.services.reprocessing import SETTING_CHOICES

SETTINGS = {
    "orientation": _("Orientation filter"),
    "magnetometer": _("Magnetometer"),
    "frame": _("Gravity is removed"),
    "smoothing": _("Smoothing"),
    "events": _("Foot contacts come from"),
    "distance": _("Distance comes from"),
}
_VALUES: dict[tuple[str, Any], Any] = {
    ("orientation", "vqf"): "VQF",
    ("orientation", "ekf"): _("extended Kalman filter"),
    ("orientation", "madgwick"): "Madgwick",
    ("orientation", "complementary"): _("complementary filter"),
    ("magnetometer", False): _("not used"),
    ("magnetometer", True): _("used"),
    ("frame", "level"): _("by the tracked orientation"),
    ("frame", "standing"): _("by the mean in standing"),
    ("smoothing", "butterworth"): _("Butterworth filter"),
    ("smoothing", "moving_average"): _("moving average"),
    ("events", "auto"): _("the feet, or else the trunk"),
    ("events", "trunk"): _("the trunk"),
    ("events", "displacement"): _("the trunk's rise and fall"),
    ("events", "wavelet"): _("a wavelet on the trunk's signal"),
    ("distance", "auto"): _("the feet, or else the lower back"),
    ("distance", "lumbar"): _("the lower back"),
    ("distance", "walkway"): _("the walkway's length"),
}


def setting_choices(name: str) -> list[tuple[str, str]]:
    return [(str(value), setting_value(name, value)) for value in SETTING_CHOICES[name]]


def setting_value(name: str, value: Any) -> str:
    return str(_VALUES.get((name, value), value))


def settings_in_words(settings: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [(str(label), setting_value(name, settings[name])) for name, label in SETTINGS.items() if name in settings]
