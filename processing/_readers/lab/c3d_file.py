"""The C3D container (c3d.org): a header, groups of parameters, and frames of points and analog samples.

ezc3d is not used, because it reads a truncated file without a word and can crash or hang on a damaged one.
Every size here is checked against the file's length before memory is spent.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from processing._errors import InputError
from processing._recording import Floats
from processing._text import Text

BLOCK = 512
INTEL, DEC, MIPS = 84, 85, 86
_KEY = 0x50
_TEXT, _BYTE, _INTEGER, _FLOAT = -1, 1, 2, 4

DAMAGED = Text("This C3D file is damaged: its description does not fit its data. Export it again.")
CUT_SHORT = Text("This C3D file is cut short: it ends before its last frame. Copy or export it again.")


def is_c3d(head: bytes) -> bool:
    """Text can have "P" for its second byte too, but no zero bytes around the header's small counts."""
    return len(head) >= 24 and head[1] == _KEY and head[0] >= 2 and 0 in head[2:24]


@dataclass(frozen=True)
class Numbers:
    """Decodes numbers as one kind of processor wrote them."""

    processor: int

    def integers(self, raw: bytes | memoryview) -> NDArray[np.int16]:
        return np.frombuffer(raw, ">i2" if self.processor == MIPS else "<i2")

    def floats(self, raw: bytes | memoryview) -> NDArray[np.float32]:
        if self.processor == DEC:  # IEEE with its two words exchanged, and an exponent that is larger by two
            return np.frombuffer(raw, "<u2").reshape(-1, 2)[:, ::-1].copy().view("<f4").ravel() / np.float32(4)
        return np.frombuffer(raw, ">f4" if self.processor == MIPS else "<f4")


class Parameters:
    """Looked up as "GROUP:NAME". A list of more than 255 entries goes on in NAME2, NAME3 and so on."""

    def __init__(self, section: bytes, numbers: Numbers) -> None:
        records = list(_records(section, numbers))
        groups = {-group: name for group, name, _ in records if group < 0}
        self._values = {
            f"{groups[group]}:{name}": _value(body, numbers) for group, name, body in records if group in groups
        }

    def texts(self, key: str) -> list[str]:
        return [text for part in self._parts(key) if isinstance(part, list) for text in part]

    def text(self, key: str) -> str:
        return next(iter(self.texts(key)), "")

    def array(self, key: str) -> Floats:
        """Flat, with the file's first dimension running fastest."""
        return np.concatenate([np.empty(0), *(part for part in self._parts(key) if not isinstance(part, list))])

    def number(self, key: str, default: float = math.nan) -> float:
        return next((float(value) for value in self.array(key) if math.isfinite(value)), default)

    def width(self, key: str) -> int:
        """The file's first dimension."""
        value = self._values.get(key)
        return value.width if isinstance(value, _Array) else 0

    def _parts(self, key: str) -> Iterator[Any]:
        for number in range(1, 258):
            value = self._values.get(key if number == 1 else f"{key}{number}")
            if value is None:
                return
            yield value.flat if isinstance(value, _Array) else value


@dataclass(frozen=True, eq=False)
class _Array:
    flat: Floats
    width: int


def _records(section: bytes, numbers: Numbers) -> Iterator[tuple[int, str, memoryview]]:
    at = 4
    while at + 2 <= len(section):
        length, group = (int(value) for value in np.frombuffer(section, np.int8, 2, at))
        link = at + 2 + abs(length)
        if not length or not group or link + 2 > len(section):
            return
        yield group, section[at + 2 : link].decode("latin-1").strip().upper(), memoryview(section)[link + 2 :]
        step = int(numbers.integers(section[link : link + 2])[0]) % 65536
        if step < 2:
            return
        at = link + step


def _value(body: memoryview, numbers: Numbers) -> list[str] | _Array:
    if len(body) < 2:
        raise InputError(DAMAGED)
    kind, start = int.from_bytes(body[:1], signed=True), 2 + body[1]
    shape = tuple(body[2:start])
    size = abs(kind) * math.prod(shape)
    if kind not in (_TEXT, _BYTE, _INTEGER, _FLOAT) or size > min(65535, len(body) - start):
        raise InputError(DAMAGED)
    raw, width = bytes(body[start : start + size]), shape[0] if shape else 1
    if kind == _TEXT:
        return [raw[at : at + width].decode("latin-1").strip("\0 ") for at in range(0, size, width or 1)]
    if kind == _BYTE:
        return _Array(np.frombuffer(raw, np.uint8).astype(float), width)
    return _Array((numbers.integers(raw) if kind == _INTEGER else numbers.floats(raw)).astype(float), width)


class C3dFile:
    """Points and channels are converted when asked for. `first_s` is the first frame's time on the events' clock."""

    def __init__(self, data: bytes) -> None:
        start = (data[0] - 1) * BLOCK
        if len(data) < start + BLOCK:
            raise InputError(CUT_SHORT)
        if data[start + 3] not in (INTEL, DEC, MIPS):
            raise InputError(DAMAGED)
        numbers = Numbers(data[start + 3])
        words = [int(word) % 65536 for word in numbers.integers(data[:24])]
        self._points, self._samples, first, last = words[1:5]
        self._per_frame = words[9]
        self._scale, self.rate_hz = (float(numbers.floats(data[at : at + 4])[0]) for at in (12, 20))
        data_start = (words[8] - 1) * BLOCK
        if data_start <= start or not (1 <= self.rate_hz <= 20_000 and math.isfinite(self._scale)):
            raise InputError(DAMAGED)
        if data_start > len(data):
            raise InputError(CUT_SHORT)
        self.parameters = Parameters(data[start : min(data_start, start + 1024 * BLOCK)], numbers)
        first, self.frames = self._frame_range(first, last)
        self.first_s = (first - 1) / self.rate_hz
        self.channels = self._samples // self._per_frame if self._per_frame else 0
        self.analog_rate_hz = self.rate_hz * self._per_frame
        self._table = self._frames(memoryview(data)[data_start:], numbers)
        self.labels = self.parameters.texts("POINT:LABELS")[: self._points]

    def point(self, index: int) -> Floats:
        """(frames, 3) in the file's unit, NaN where the cameras did not see it."""
        words = self._table[:, 4 * index : 4 * index + 4].astype(float)
        xyz = words[:, :3] * (self._scale if self._scale > 0 else 1)
        xyz[(words[:, 3] < 0) | ~xyz.any(axis=1) | ~(np.abs(xyz) < 1e9).all(axis=1)] = np.nan
        return xyz

    def channel(self, index: int) -> Floats:
        """One analog channel in its own unit, counted from 0."""
        scales, offsets = self.parameters.array("ANALOG:SCALE"), self.parameters.array("ANALOG:OFFSET")
        if not 0 <= index < min(self.channels, len(scales)):
            raise InputError(DAMAGED)
        raw = self._table[:, 4 * self._points + index :: self.channels].astype(float).ravel()
        offset = offsets[index] if index < len(offsets) else 0.0
        if self.parameters.text("ANALOG:FORMAT").upper() == "UNSIGNED":
            raw, offset = raw % 65536 if self._scale > 0 else raw, offset % 65536
        return (raw - offset) * scales[index] * self.parameters.number("ANALOG:GEN_SCALE", 1.0)

    def _frame_range(self, first: int, last: int) -> tuple[int, int]:
        """The header counts to 65,535. Longer recordings state their frames in parameters."""
        if last < 65535 and first <= last:
            return first, last - first + 1
        bounds = [self.parameters.array(f"TRIAL:ACTUAL_{end}_FIELD") % 65536 for end in ("START", "END")]
        if all(len(words) == 2 and np.isfinite(words).all() for words in bounds):
            first, last = (int(low + 65536 * high) for low, high in bounds)
            return first, last - first + 1
        stated = self.parameters.number("POINT:LONG_FRAMES", self.parameters.number("POINT:FRAMES", 0))
        return first, max(int(stated), last - first + 1)

    def _frames(self, raw: memoryview, numbers: Numbers) -> NDArray[Any]:
        width = 4 * self._points + self._samples
        if self.frames < 2 or not width:
            raise InputError(Text("This C3D file holds no frames of movement. Export the whole trial."))
        if self.channels * self._per_frame != self._samples:
            raise InputError(DAMAGED)
        size = self.frames * width * (2 if self._scale > 0 else 4)
        if len(raw) < size:
            raise InputError(CUT_SHORT)
        return (numbers.integers if self._scale > 0 else numbers.floats)(raw[:size]).reshape(self.frames, width)
