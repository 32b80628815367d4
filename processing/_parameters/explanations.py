"""Why a value is missing, and what a reader of the values must know."""

from collections.abc import Iterator, Mapping

from processing._catalogue import Parameter
from processing._catalogue.gait import PARAMETERS
from processing._catalogue.words import TRUNK
from processing._findings import Finding
from processing._parameters.harmonics import too_coarse
from processing._parameters.walking import Walking
from processing._sites import SITES
from processing._text import Text

WALKWAY_DISAGREEMENT = 1.5
"""Turns take up part of the walkway and starts part of the time, so the two speeds never agree closely."""

_NO_STANDING = Text("No quiet standing was found. Have the child stand still for 3 seconds before walking.")
_NO_WALKING = Text("No walking was found. Check the file, or repeat the test.")
_NO_STEADY_STRIDES = Text("No steady strides are left. Repeat the test with longer walks that do not stop.")
_NO_DISTANCE = Text("Distance needs sensors on the feet, the child's height, or the length of the walkway.")
_NO_WALKWAY = Text("The length of the walkway is not known. Enter it in the study's protocol.")
_BROKEN_WALKS = Text("No walk went from one end of the walkway to the other without a stop.")
_NO_TURNS = Text("The recording holds no turn.")
_NO_TRUNK = Text("This needs a working sensor on the lower back or the sternum.")
_NO_PHASES = Text("The contacts and lift-offs of both feet could not be found. Put a sensor on each foot.")
_LOW_RATE = Text("The sampling rate is too low for 20 harmonics of a stride. Record at 100 Hz or more.")
_FEW_STRIDES = Text("There are too few steady strides for this. Record more or longer walks.")


def missing(walking: Walking, parameters: Mapping[str, float]) -> dict[str, Text]:
    """Sensors on the head and the upper back are extras, so their absence is not explained."""
    sites = {*TRUNK, *walking.recording.by_site}
    return {
        entry.key: _about_sensors(entry, walking) or _about_the_test(entry, walking, parameters)
        for entry in PARAMETERS
        if entry.key not in parameters and sites.issuperset(entry.sensors)
    }


def _about_sensors(entry: Parameter, walking: Walking) -> Text | None:
    for site in entry.sensors:
        if site not in walking.motions:
            return Text("This needs a working sensor at this site: {site}.", site=SITES[site])
        if walking.gait.strides and site not in walking.segments:
            return Text(
                "The sensor at this site does not follow the walk: {site}. Check that it is worn.", site=SITES[site]
            )
    return None


def _about_the_test(entry: Parameter, walking: Walking, parameters: Mapping[str, float]) -> Text:
    group, strides = entry.group.key, walking.strides
    if group == "standing" and not walking.gait.standing:
        return _NO_STANDING
    if not len(strides):
        return _NO_WALKING
    if group == "turns":
        return _NO_TRUNK if walking.gait.turns else _NO_TURNS
    if not strides.counted.any():
        return _NO_STEADY_STRIDES
    for site, segment in walking.among(entry.sensors).items():
        if not segment.intact[strides.counted].any():
            return Text(
                "The sensor at this site lost samples in every steady stride: {site}. Repeat the test.",
                site=SITES[site],
            )
    if entry.key == "walkway_speed":
        return _BROKEN_WALKS if walking.trial.walkway_m else _NO_WALKWAY
    if entry.uses_distance and "stride_length" not in parameters:
        return _NO_DISTANCE
    if group in ("harmonic_ratio", "com") and too_coarse(strides.time_s[strides.counted], strides.rate_hz).all():
        return _LOW_RATE
    if (
        group in ("phases", "asymmetry", "spatiotemporal")
        and "double_support" not in parameters
        and not entry.key.endswith("_cv")
    ):
        return _NO_PHASES
    return _FEW_STRIDES


def findings(walking: Walking, parameters: Mapping[str, float]) -> Iterator[Finding]:
    if walking.segments and not walking.gait.standing:
        yield Finding(
            "angles_from_walking",
            "info",
            Text(
                "Without quiet standing, angles are counted from the mean walking posture. Their ranges hold, but a "
                "constant lean reads 0°."
            ),
        )
    speed, check = parameters.get("speed"), parameters.get("walkway_speed")
    if (
        speed
        and check
        and walking.gait.sources.get("distance") != "walkway"
        and max(speed / check, check / speed) > WALKWAY_DISAGREEMENT
    ):
        yield Finding(
            "walkway_speed_differs",
            "info",
            Text(
                "The sensors give {speed:.2f} m/s, but the walkway's length gives {check:.2f} m/s. Check the length "
                "and the child's height; the child may also have turned early.",
                speed=speed,
                check=check,
            ),
        )
