"""Tables in text files, in any encoding, separator and decimal mark."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import PurePosixPath
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from processing._errors import InputError
from processing._readers import limits, refusals
from processing._readers.numbers import NUMBER, decimal_mark, parse_numbers
from processing._readers.table import HEAD_ROWS, MAX_COLUMNS, Table
from processing._recording import Floats
from processing._text import Text

if TYPE_CHECKING:
    import polars as pl

HEAD_BYTES = 2**18
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_QUOTED = re.compile(r'"[^"]*"')
_SEPARATOR_LINE = re.compile(rb'"?sep=.?"?[,;\t]*\r?\n', re.IGNORECASE)
_ALIGNED = "  "
"""Stands for columns that are lined up with any number of spaces."""


def encoding_of(opening: bytes) -> str | None:
    """The encoding that a file's first bytes show, as far as they can; None if they are not text."""
    for mark, encoding in _MARKS:
        if opening.startswith(mark):
            return encoding
    start = opening[:512]
    for encoding, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > 0.9 * len(high) and 0 not in low:
            return encoding
    return None if len(_CONTROL.findall(start)) > 2 else "utf-8"


class TextTable(Table):
    def __init__(self, path: PurePosixPath, data: bytes, encoding: str) -> None:
        super().__init__(path)
        self._data = _as_utf8(data, encoding)
        self._separator = _separator(list(islice(self._lines_of_head(), 60)))
        if self._separator == _ALIGNED:
            self._data = re.sub(rb" +", b"\t", re.sub(rb"(?m)^ +", b"", self._data))
            self._separator = "\t"
        self.head, self._line_of = [], []
        with suppress(refusals.Unusable):  # Text that is no table may lie beside usable files.
            for line, row in islice((pair for pair in self._parse(self._lines_of_head()) if any(pair[1])), HEAD_ROWS):
                self.head.append(row[:MAX_COLUMNS])
                self._line_of.append(line)
        self._bodies: dict[int, bytes] = {}
        self._width = max(map(len, self.head), default=0)

    def _lines_of_head(self) -> Iterator[str]:
        """Notes where each line starts."""
        self._offsets = [0]
        text = io.BytesIO(self._data)
        while text.tell() < HEAD_BYTES and (line := text.readline(HEAD_BYTES)):
            self._offsets.append(text.tell())
            yield line.decode(errors="replace")

    def rows(self) -> list[list[str]]:
        return [row for _, row in self._parse(io.StringIO(self._data.decode(errors="replace")))]

    def _parse(self, lines: Iterator[str]) -> Iterator[tuple[int, list[str]]]:
        """Each row with the line on which it starts."""
        reader = csv.reader(lines, delimiter=self._separator, skipinitialspace=self._separator != " ")
        start = 0
        try:
            for row in reader:
                yield start, list(map(str.strip, row))
                start = reader.line_num
        except csv.Error:
            raise refusals.unknown(self.name) from None

    def _numbers(self, first_row: int, columns: Sequence[int]) -> Floats:
        import polars as pl

        self._check_ending()
        if 4 * len(self._data) * len(columns) > limits.MAX_UNPACKED_BYTES:
            limits.check_unpacked_size(8 * len(columns) * self._data.count(b"\n"), name=self.name)
        sample = islice((cell for row in self.head[first_row::7] for cell in row if cell), 80)
        decimal = decimal_mark(sample)
        if decimal == "." or (self._separator != "," and self._data.find(b".", self._start(first_row)) < 0):
            try:
                return self._read(first_row, columns, pl.Float64, decimal_comma=decimal == ",").to_numpy(writable=True)
            except pl.exceptions.PolarsError:
                pass  # Some cell is not a plain number.
        return np.column_stack([_to_numbers(cells, decimal) for cells in self._read_text(first_row, columns)])

    def _texts(self, first_row: int, column: int) -> list[str]:
        return self._read_text(first_row, [column]).to_series().to_list()

    def _blank(self, first_row: int) -> NDArray[np.bool_]:
        import polars as pl

        cells = self._read_text(first_row, range(self._width))
        return cells.select(pl.all_horizontal(pl.all() == "")).to_series().to_numpy()

    def _body(self, first_row: int) -> tuple[bytes, int]:
        """Text for the CSV library, and the lines to skip; -1 if a row of full width was put first, to be dropped.

        Stray quotes, as in a note such as 5", are removed: they would swallow the rows after them.
        """
        start = self._start(first_row)
        has_quotes = self._data.find(b'"', start) >= 0
        first_line = self._data[start : self._offsets[self._line_of[first_row] + 1]]
        if not has_quotes and first_line.count(self._separator.encode()) + 1 == self._width:
            return self._data, self._line_of[first_row]
        if first_row not in self._bodies:
            body = self._data[start:]
            edge = re.escape(self._separator).encode()
            field = rb'(?<![^%b\n])"(?:[^"\n]|"")*+(?:\n(?:[^"]|""){0,200}+)?"(?![^%b\r\n])' % (edge, edge)
            if has_quotes and b'"' in re.sub(field, b"", body):
                body = re.sub(rb'(%b)|"' % field, rb"\1", body)
            self._bodies = {first_row: self._separator.join(map(str, range(self._width))).encode() + b"\n" + body}
        return self._bodies[first_row], -1

    def _start(self, first_row: int) -> int:
        return self._offsets[self._line_of[first_row]]

    def _read_text(self, first_row: int, columns: Sequence[int]) -> "pl.DataFrame":
        import polars as pl

        try:
            cells = self._read(first_row, columns, pl.String)
        except pl.exceptions.PolarsError:
            raise refusals.damaged(self.name) from None
        return cells.select(pl.all().fill_null("").str.strip_chars(" \t\r\x1a"))

    def _read(
        self, first_row: int, columns: Sequence[int], kind: "type[pl.DataType]", *, decimal_comma: bool = False
    ) -> "pl.DataFrame":
        import polars as pl

        names = [str(column) for column in range(self._width)]
        wanted = sorted(set(columns))
        if wanted[-1] >= self._width:
            raise refusals.damaged(self.name)
        schema = dict.fromkeys(names, pl.String) | {names[column]: kind for column in wanted}
        body, skip_lines = self._body(first_row)
        frame = pl.read_csv(
            body,
            has_header=skip_lines < 0,
            skip_lines=max(skip_lines, 0),
            separator=self._separator,
            quote_char='"' if skip_lines < 0 else None,  # Rows that are read in place hold no quote.
            encoding="utf8-lossy",  # The text is valid already; this skips a second check.
            schema=schema,
            columns=wanted if len(wanted) < len(names) else None,
            truncate_ragged_lines=True,
            decimal_comma=decimal_comma,
        )
        if list(columns) == wanted:
            return frame
        return pl.DataFrame([frame[names[column]].alias(str(place)) for place, column in enumerate(columns)])

    def _check_ending(self) -> None:
        """A last row of numbers that stops short, with no line break after it, is where a copy broke off."""
        if self._data.endswith(b"\n"):
            return
        *_, before, last = [b"", *self._data[-HEAD_BYTES:].rsplit(b"\n", 2)]
        separator = self._separator.encode()
        cells = last.decode(errors="replace").split(self._separator)
        stops_short = last.count(separator) < before.rstrip(b"\r").removesuffix(separator).count(separator)
        if stops_short and any(NUMBER.fullmatch(cell.strip('"')) for cell in cells[:2]) and not cells[0].isalpha():
            raise InputError(
                Text("{name} is cut off in the middle of its last row; copy or export it again.", name=self.name)
            )


def _to_numbers(cells: "pl.Series", decimal: str) -> Floats:
    import polars as pl

    if not cells.str.contains("," if decimal == "." else ".", literal=True).any():
        values = cells.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
        if not (values.is_null() & cells.str.contains(r"\d")).any():
            return values.to_numpy()
    return parse_numbers(cells.to_list(), decimal=decimal)


def _as_utf8(data: bytes, encoding: str) -> bytes:
    """The text in UTF-8, its lines ending in LF or CRLF, without Excel's `sep=` line."""
    if encoding != "utf-8":
        data = data.decode(encoding, errors="replace").lstrip("\ufeff").encode()
    elif not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError:
            data = data.decode("cp1252", errors="replace").encode()
    opening = data[: 2**14]
    if b"\r" in opening and opening.count(b"\r", 0, -1) > opening.count(b"\r\n"):
        data = re.sub(rb"\r+\n|\r", b"\n", data)
    if b"\0" in opening:
        data = data.replace(b"\0", b"")
    match = _SEPARATOR_LINE.match(data)
    return data[match.end() :] if match else data


def _separator(lines: list[str]) -> str:
    """The one that cuts the most lines into equally many cells. Of equals, the one least likely inside a cell."""
    lines = [_QUOTED.sub("_", line) if '"' in line else line for line in lines if not line.startswith(("//", "#"))]

    def agreement(counts: Iterator[int], least: int = 1) -> int:
        return max(Counter(count for count in counts if count >= least).values(), default=0)

    scores = {separator: agreement(line.count(separator) for line in lines) for separator in "\t;|,"}
    best = max("\t;|", key=scores.__getitem__)
    if scores[best] and scores[best] >= 0.7 * scores[","]:
        return best
    spaces = agreement((line.count(" ") for line in lines), least=3)
    aligned = agreement((len(line.split()) - 1 for line in lines), least=3) if spaces else 0
    if max(spaces, aligned) <= scores[","]:
        return ","
    return " " if spaces >= aligned else _ALIGNED
