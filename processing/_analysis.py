"""The way from a recording to its result."""

from dataclasses import fields
from numbers import Real
from typing import get_args

from processing._engine.detection import detect
from processing._engine.gait import Gait, Motion
from processing._engine.orientation import track
from processing._errors import InputError
from processing._lab import extend
from processing._parameters import measure
from processing._quality import judge, screen
from processing._recording import Recording
from processing._result import Result
from processing._settings import PRESETS, Settings
from processing._sites import FOOT_SITES
from processing._text import Text
from processing._trial import Trial


def analyze(
    recording: Recording,
    *,
    height_m: float | None = None,
    sensor_height_m: float | None = None,
    mass_kg: float | None = None,
    walkway_m: float | None = None,
    preset: str = "default",
    settings: Settings | None = None,
) -> Result:
    """Find the walks, turns and strides in a recording, and measure them.

    Without foot sensors, speed and stride length need the lumbar sensor's height above the floor, else the body
    height, else the length of the walkway. `preset` names a set of `settings`; give one or the other.
    A recording without walking is a result with the finding `no_walking`. An impossible argument raises `InputError`.
    """
    if not isinstance(recording, Recording):
        raise InputError(Text("Give a recording as `read` returns it, not a {kind}.", kind=type(recording).__name__))
    trial = Trial(height_m=height_m, sensor_height_m=sensor_height_m, mass_kg=mass_kg, walkway_m=walkway_m)
    return analyze_trial(recording, trial, _chosen_settings(preset, settings))


def analyze_trial(recording: Recording, trial: Trial, settings: Settings) -> Result:
    _check_trial(trial)
    _check_settings(settings)
    if recording.lab and not recording.sensors:
        return extend(Result(settings=settings, findings=recording.findings), recording, {}, Gait(), trial)
    recording = screen(recording, trial)
    motions, gait = _track_and_detect(recording, trial, settings)
    measured = measure(recording, motions, gait, trial, settings)
    result = Result(
        settings=settings,
        findings=(*recording.findings, *gait.findings, *measured.findings, *judge(recording, motions, gait, trial)),
        initial_contacts=gait.initial_contacts,
        final_contacts=gait.final_contacts,
        turns=gait.turns,
        walks=measured.walks,
        strides=measured.strides,
        parameters=measured.parameters,
        missing=measured.missing,
        sources=gait.sources | measured.sources,
        curves=measured.curves,
        angles=measured.angles,
        signals=measured.signals | gait.signals,
    )
    return extend(result, recording, motions, gait, trial)


def _track_and_detect(recording: Recording, trial: Trial, settings: Settings) -> tuple[dict[str, Motion], Gait]:
    """Events and the feet always rest on the default filter, so that choosing another changes angles, not strides."""
    sensors, rate_hz = recording.by_site, recording.rate_hz
    motions = {site: track(sensor, rate_hz, Settings()) for site, sensor in sensors.items()}
    gait = detect(recording, motions, trial, settings)
    if settings.orientation != Settings.orientation or settings.magnetometer:
        motions |= {
            site: track(sensor, rate_hz, settings) for site, sensor in sensors.items() if site not in FOOT_SITES
        }
    return motions, gait


def _chosen_settings(preset: str, settings: Settings | None) -> Settings:
    if not isinstance(preset, str) or preset not in PRESETS:
        raise InputError(
            Text("There is no preset “{name}”. Choose one of: {known}.", name=str(preset), known=", ".join(PRESETS))
        )
    if settings is None:
        return PRESETS[preset]
    if not isinstance(settings, Settings):
        raise InputError(Text("Give the settings as `Settings`, not as a {kind}.", kind=type(settings).__name__))
    if preset != "default":
        raise InputError(Text("Give either a preset or settings, not both."))
    return settings


def _check_settings(settings: Settings) -> None:
    for setting in fields(settings):
        value, choices = getattr(settings, setting.name), get_args(setting.type) or (False, True)
        if value not in choices:
            raise InputError(
                Text(
                    "The setting “{name}” cannot be “{value}”. Choose one of: {known}.",
                    name=setting.name,
                    value=str(value),
                    known=", ".join(map(str, choices)),
                )
            )


def _check_trial(trial: Trial) -> None:
    limits = (
        (Text("body height"), trial.height_m, 0.5, 2.5, "m"),
        (Text("sensor height"), trial.sensor_height_m, 0.2, 1.6, "m"),
        (Text("body mass"), trial.mass_kg, 3, 300, "kg"),
        (Text("walkway length"), trial.walkway_m, 1, 1000, "m"),
    )
    for name, value, low, high, unit in limits:
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if value is not None and not (is_number and low <= value <= high):
            raise InputError(
                Text(
                    "The {name} must be a number from {low} to {high} {unit}, not {value}.",
                    name=name,
                    low=low,
                    high=high,
                    unit=unit,
                    value=f"{value:g}" if isinstance(value, float) else repr(value),
                )
            )
    if trial.height_m and trial.sensor_height_m and trial.sensor_height_m >= trial.height_m:
        raise InputError(Text("The sensor height must be less than the body height."))
