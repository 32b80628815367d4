"""A workbook's sheets, each as a block of numbers and a list of the cells that hold text."""

import io
from array import array
from typing import Any

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

_NAN = float("nan")


def parse(data: bytes) -> list[dict[str, Any]] | None:
    """The visible sheets that are not empty; None if the workbook needs a password."""
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        return None
    sheets = (
        workbook.get_sheet_by_name(sheet.name)
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    )
    try:
        return [_cells(sheet) for sheet in sheets if sheet.height]
    except CalamineError as error:
        raise MemoryError if "limit exceeded" in str(error) else error from None


def _cells(sheet: CalamineSheet) -> dict[str, Any]:
    numbers, places, texts = array("d"), array("q"), []
    width = 0
    for row in sheet.iter_rows():
        width = len(row)
        if set(map(type, row)) != {float}:
            for column, cell in enumerate(row):
                if type(cell) is not float and type(cell) is not int:
                    row[column] = _NAN
                    if text := str(cell).strip():
                        places.append(len(numbers) + column)
                        texts.append(text)
        numbers.fromlist(row)  # type: ignore[arg-type]
    return {"name": sheet.name, "width": width, "numbers": numbers, "places": places, "texts": texts}
