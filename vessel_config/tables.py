"""Rows from a CSV file or a workbook, however it was saved."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable

from python_calamine import CalamineWorkbook

from vessel_config.errors import Faults, InputError
from vessel_config.files import decode

Cell = str | float
MOST_ROWS = 20_000
LARGEST_UNPACKED = 50_000_000  # bytes
GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 and 1.234 each have two readings


def sheets_in(data: bytes, faults: Faults) -> list[list[list[Cell]]]:
    """Every way to read it: each sheet of a workbook, or the text split by each likely separator."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        sheets = _workbook(data, faults)
    else:
        text = _text(data, faults)
        try:
            sheets = [
                [list(row) for row in csv.reader(io.StringIO(text), delimiter=d, skipinitialspace=True)]
                for d in ",;\t|"
            ]
        except csv.Error as error:
            raise faults.fatal("", f"it cannot be read as CSV ({error})") from None
    if any(len(sheet) > MOST_ROWS for sheet in sheets):
        raise faults.fatal("", f"it has more than {MOST_ROWS:,} rows")
    return [
        [[" ".join(c.split()) if isinstance(c, str) else c for c in row] for row in sheet] for sheet in sheets
    ]


def _text(data: bytes, faults: Faults) -> str:
    """Excel saves CSV in the computer's code page. A wrong guess at that can garble only the names."""
    try:
        return decode(data, faults)
    except InputError:
        faults.notice("", "it is not UTF-8, and was read as Western European text. Check the names")
        return decode(data.decode("cp1252", "replace").encode(), faults)


def _workbook(data: bytes, faults: Faults) -> list[list[list[Cell]]]:
    try:
        packed = zipfile.ZipFile(io.BytesIO(data)).infolist() if data.startswith(b"PK") else []
        if sum(member.file_size for member in packed) > LARGEST_UNPACKED:
            raise ValueError(f"it unpacks to more than {LARGEST_UNPACKED // 10**6} MB")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names]
    except Exception as error:
        raise faults.fatal("", f"it cannot be read as a workbook ({error})") from None
    return [[[_cell(value) for value in row] for row in sheet] for sheet in sheets]


def _cell(value: object) -> Cell:
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else str(value)


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The mark that the numbers which can be read only one way all use, if there are any."""
    texts = [cell for cell in cells if isinstance(cell, str) and not GROUPED.fullmatch(cell)]
    marks = {
        found[1] for text in texts if (found := re.search(r"([.,])\d+$", text)) and text.count(found[1]) == 1
    }
    return marks.pop() if len(marks) == 1 else None


def number_in(cell: Cell, mark: str | None) -> float:
    """Raises ValueError with the cause."""
    if not isinstance(cell, str):
        return cell
    text = cell.replace("−", "-")
    if mark is None and (both_ways := GROUPED.fullmatch(text)):
        raise ValueError(
            f'"{cell}" could be read two ways. Write it as {text.replace(both_ways[1], "")} or as {text}0'
        )
    mark = mark or ("," if text.rfind(",") > text.rfind(".") else ".")
    groups = f"[{'.' if mark == ',' else ','} '’]"
    if not re.fullmatch(
        rf"[-+]?(?=.*\d)(\d*|\d{{1,3}}({groups}\d{{3}})+)([{mark}]\d*)?([eE][-+]?\d+)?", text
    ):
        raise ValueError(f'"{cell:.40}" is not a number' if cell else "it is blank")
    return float(re.sub(groups, "", text).replace(",", "."))
