"""What every format's reader sees of a text file or a sheet, however it was saved."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from pathlib import PurePosixPath

import numpy as np
from numpy.typing import NDArray

from processing._readers import refusals
from processing._readers.numbers import NUMBER, beside_number
from processing._recording import Floats
from processing._runs import runs

HEAD_ROWS = 100
MAX_COLUMNS = 4096
SPACING_ROWS = 4
"""Up to this many empty rows in a row are layout. More stand for samples that are missing."""

_SUFFIXES = re.compile(r"(\.(csv|tsv|txt|dat|gz|xls[xmb]?|ods))+$", re.IGNORECASE)
_SIGNAL_UNIT = re.compile(r"m?g|m/s(?:\^?2|²)|(?:rad|deg|°)(?:/s)?|dps|[cm]?m|nm?", re.IGNORECASE)


class Table(ABC):
    """`head` holds the first rows as trimmed text, without the empty ones; rows are addressed by their index in it."""

    head: list[list[str]]

    def __init__(self, path: PurePosixPath, sheet: str | None = None) -> None:
        self.path = path
        self.sheet = sheet
        self.spacing_rows = 0

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def title(self) -> str:
        """The sheet's name where a workbook has several, else the file's without its ending."""
        return self.sheet or _SUFFIXES.sub("", self.name)

    @cached_property
    def top(self) -> list[list[str]]:
        """The rows above the numbers: titles, settings, column names and units."""
        streak = 0
        for index, row in enumerate(self.head):
            cells = [cell for cell in row if cell][:8]
            numeric = sum(bool(NUMBER.fullmatch(cell)) for cell in cells)
            streak = streak + 1 if numeric >= 2 and 2 * numeric > len(cells) else 0
            if streak == 3:
                return self.head[: index - 2]
        return self.head[: len(self.head) - streak]

    @cached_property
    def _lines(self) -> list[str]:
        return ["|".join(cell[:200] for cell in row)[:20_000] for row in self.top]

    def find(self, pattern: str) -> int | None:
        """The first row above the numbers that matches in any letter case, with its cells joined by `|`."""
        search = re.compile(pattern, re.IGNORECASE).search
        return next((index for index, line in enumerate(self._lines) if search(line)), None)

    def setting(self, pattern: str) -> str | None:
        """The first group of `pattern` in the row that `find` gives."""
        row = self.find(pattern)
        match = None if row is None else re.search(pattern, self._lines[row], re.IGNORECASE)
        return match[1].strip() if match else None

    def first_numbers(self, header: int) -> int:
        """The first row below the header that holds a number."""
        for index in range(header + 1, len(self.head)):
            if any(NUMBER.fullmatch(cell) for cell in self.head[index]):
                return index
        self._refuse_units(header + 1, range(len(self.head[-1])))
        raise refusals.no_samples(self.name)

    def cell(self, row: int, column: int) -> str:
        return self.head[row][column] if 0 <= row < len(self.head) and column < len(self.head[row]) else ""

    def numbers(self, first_row: int, columns: Sequence[int]) -> Floats:
        """These columns from `first_row` to the end, with NaN for every cell that is no number."""
        self._refuse_units(first_row, columns)
        values = self._numbers(first_row, columns)
        if np.isnan(values[np.isnan(values[:, 0])]).all(axis=1).any():
            return values[self._kept(first_row)]
        return values

    def texts(self, first_row: int, column: int) -> list[str]:
        """One column's text, row for row as in `numbers`."""
        cells = self._texts(first_row, column)
        return cells if all(cells) else [cells[row] for row in np.flatnonzero(self._kept(first_row))]

    def _refuse_units(self, first_row: int, columns: Sequence[int]) -> None:
        """A signal with a unit in every cell would pass as empty. One such row may still belong to the header."""
        rows = range(first_row, first_row + 3)
        for column in columns:
            if all(_SIGNAL_UNIT.fullmatch(beside_number(self.cell(row, column))) for row in rows):
                raise refusals.units_in_cells(self.name, self.cell(first_row, column))

    def _kept(self, first_row: int) -> NDArray[np.bool_]:
        blank = self._blank(first_row)
        starts, ends = runs(blank).T
        inside = ends < len(blank)
        lost = inside & (ends - starts > SPACING_ROWS)
        self.spacing_rows = int((ends - starts)[inside & ~lost].sum())
        kept = ~blank
        kept[blank] = np.repeat(lost, ends - starts)
        return kept

    @abstractmethod
    def rows(self) -> list[list[str]]:
        """Every row as trimmed text, the empty ones too."""

    @abstractmethod
    def _numbers(self, first_row: int, columns: Sequence[int]) -> Floats: ...

    @abstractmethod
    def _texts(self, first_row: int, column: int) -> list[str]: ...

    @abstractmethod
    def _blank(self, first_row: int) -> NDArray[np.bool_]: ...
