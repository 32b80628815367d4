"""What a column's header means in a wide table: `S13578_Sternum_Acc0`, `imu_foot_l_gx`, `Gyroscope X (deg/s)`."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from processing._readers.streams import Kind
from processing._readers.units import unit_of

_GAP = r"[\s_./:-]*"
_KINDS: dict[Kind, str] = {
    "acc": "accelerometers?|accelerations?|accel|acc|beschleunigung",
    "gyr": rf"gyroscopes?|gyroskop|gyro|gyr|angular{_GAP}(?:velocity|rate)|ang{_GAP}vel|drehrate|winkelgeschwindigkeit",
    "mag": rf"magnetometers?|magnetic{_GAP}field|magnetfeld|magn|mag",
}
_KIND = "|".join(f"(?P<{kind}>{names})" for kind, names in _KINDS.items())
_END = r"(?:[\s_./:-]+(?P<after>.+))?"
_FORMS = tuple(
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?P<before>.*?){_GAP}(?:{_KIND}){_GAP}(?P<axis>[xyz]){_END}",
        rf"(?P<before>)(?:{_KIND})[\s_./:-]+(?P<after>.+?)[\s_./:-]+(?P<axis>[xyz])",
        rf"(?P<before>.*?){_GAP}(?:{_KIND}){_GAP}(?P<axis>[0-3]){_END}",
        rf"(?:(?P<before>.*?)[\s_./:-]+)?(?P<axis>[xyz]){_GAP}(?:{_KIND}){_END}",
        rf"(?:(?P<before>.*?)[\s_./:-]+)?(?:(?P<acc>a)|(?P<gyr>[gw])|(?P<mag>m))_?(?P<axis>[xyz]){_END}",
    )
)
_BRACKETS = re.compile(r"[\s_]*[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]\s*$")
_SERIAL = re.compile(r"(x?s[\s_]*\d+)[\s_]+(?=\D)", re.IGNORECASE)
_WITHOUT_GRAVITY = re.compile(
    r"(?:^|[\s_./:-])(free|linear|lin|user)$|(?-i:(?<=[a-z])(Free|Linear|User)$)", re.IGNORECASE
)
_TIME = re.compile(
    r"(?:(?P<before>.*?)[\s_./:-]+)??(?:(?:date|unix|epoch|elapsed|sample|system)?[\s_]*time(?:[\s_]*stamps?)?|t|ts|"
    r"(?:uhr)?zeit(?:stempel|punkt)?|date|datum|epoch|elapsed|seconds?|secs?|sekunden|millis(?:econds)?|micros(?:econds)?|ms)"
    r"(?:[\s_./:-]*(?:in[\s_])?(?:[mnuµμ]?s(?:ec)?|utc|local|elapsed|(?:milli|micro|nano)?seconds|min))?",
    re.IGNORECASE,
)
_COUNTER = re.compile(
    r"(?:sample|frame|packet)s?[\s_]*(?:index|number|no|nr|counter|count)?\.?|counter|index", re.IGNORECASE
)
_MAX_LENGTH = 120


@dataclass(frozen=True)
class Channel:
    """`axis` is a letter, or a digit that counts from 0 or 1. `spelled_unit` is as written, or empty."""

    label: str
    serial: str
    kind: Kind
    axis: str
    spelled_unit: str
    has_gravity: bool


@dataclass(frozen=True)
class Timing:
    """`owner` is what stands before the word for time, which may be a sensor's label."""

    role: Literal["time", "counter"]
    owner: str = ""


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Channel | Timing | None:
    if len(header) > _MAX_LENGTH:
        return None
    name = " ".join(header.lstrip("#%/' ").split())
    bracket = _BRACKETS.search(name)
    if bracket and bracket[1].lower() in tuple("xyz0123"):
        name, bracket = f"{name[: bracket.start()]} {bracket[1]}", None
    name, spelled = (name[: bracket.start()], bracket[1]) if bracket else (name, "")
    if match := next(filter(None, (form.fullmatch(name) for form in _FORMS)), None):
        return _channel(match, spelled)
    if _COUNTER.fullmatch(name):
        return Timing("counter")
    match = _TIME.fullmatch(name)
    return Timing("time", _SERIAL.sub("", match["before"] or "", 1)) if match else None


def _channel(match: re.Match[str], spelled: str) -> Channel:
    kind = next(kind for kind in _KINDS if match[kind])
    label, after = match["before"] or "", match["after"] or ""
    if unit_of(kind, after.removeprefix("in ")):
        spelled, after = after.removeprefix("in "), ""
    free = _WITHOUT_GRAVITY.search(label) if kind == "acc" else None
    label = f"{label[: free.start()] if free else label} {after}".strip()
    serial = _SERIAL.match(label)
    label = re.sub(r"(?i)^imu[\s_]+(?=\D)", "", label[serial.end() :] if serial else label)
    return Channel(label, serial[1] if serial else "", kind, match["axis"].lower(), spelled, not free)
