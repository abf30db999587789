"""Tables of points as CSV or .xlsx, in such a way that a spreadsheet leaves the names alone."""

from __future__ import annotations

import csv
import io
import math
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from geoprimer._files import write_whole
from geoprimer.formats.headings import ANGLES, LENGTHS
from geoprimer.formats.points import Points
from geoprimer.formats.workbook import as_formula

XLSX_ROWS = 1_048_575  # all that a sheet has under its header

# A spreadsheet keeps a short whole number, and a text that begins with a letter unless it is a date or a truth value.
_MONTHS = "jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz]"
_SAFE = re.compile(rf"[1-9]\d{{0,10}}|0|(?!(true|false|wahr|falsch)$|({_MONTHS})[a-z]*\W*\d)[^\W\d_].*|", re.I | re.S)
# Beside the names, a column that holds nothing but measurements, days or zones keeps its meaning unprotected.
_VALUE = re.compile(r"-?(0|[1-9]\d{0,10})(\.\d+)?|\d{4}-\d\d-\d\d|\d+ (north|south)|")


def write_points(
    path: str | os.PathLike[str],
    points: Points,
    *,
    decimals: int | None = None,
    protect_text: bool = True,
    overwrite: bool = False,
) -> None:
    """Write points to a file whose name ends in ``.csv`` or ``.xlsx``. `read_points` reads it back.

    Parameters
    ----------
    decimals
        Those of a metre; angles get five more. By default no digit is lost.
    protect_text
        A spreadsheet that opens a CSV file turns ``007`` into 7 and ``3-4`` into a date, and runs ``=1+1``. So such
        a text is written as ``="007"``. Switch that off for a program that takes cells as they are. A further column of
        nothing but plain numbers or ISO dates is always left bare. A workbook marks its texts, and needs no such trick.
    overwrite
        Without it, an existing file raises ``FileExistsError``.
    """
    path = Path(path)
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise ValueError(f"the name of the file must end in .csv or .xlsx, not {path.name!r}")
    if path.exists() and not overwrite:
        raise FileExistsError(f"{path} exists; choose another name, or give overwrite=True")
    data = as_xlsx(points, decimals) if path.suffix.lower() == ".xlsx" else as_csv(points, decimals, protect_text)
    if not path.exists():
        with path.open("xb") as file:
            file.write(data)
        return
    write_whole(path, data)


def _rows(points: Points, decimals: int | None) -> Iterator[tuple[str | float | None, ...]]:
    units = dict.fromkeys(ANGLES, " (deg)") | dict.fromkeys(LENGTHS, " (m)")
    yield "name", *(meaning + units.get(meaning, "") for meaning in points.columns), *points.other
    numbers = [
        (values if decimals is None else values.round(decimals + 5 * (meaning in ANGLES)) + 0.0).tolist()
        for meaning, values in points.columns.items()
    ]
    present = ([value if math.isfinite(value) else None for value in values] for values in numbers)
    yield from zip(points.names, *present, *points.other.values(), strict=True)


def as_csv(points: Points, decimals: int | None = None, protect_text: bool = True) -> bytes:
    """UTF-8 with a mark, without which some spreadsheets garble the accents."""
    buffer = io.StringIO()
    plain, quoting = csv.writer(buffer), csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC)
    guarded = [True] * (1 + len(points.columns)) + [not all(map(_VALUE.fullmatch, c)) for c in points.other.values()]
    for line, row in enumerate(_rows(points, decimals)):
        cells = [
            protected(cell) if protect_text and (guard or not line) and isinstance(cell, str) else cell
            for cell, guard in zip(row, guarded, strict=True)
        ]
        # Unquoted, a name such as #12 could begin a comment, and a semicolon could be taken for the delimiter.
        (quoting if re.search(r"^[#/%!]|[;\t]", str(cells[0])) else plain).writerow(cells)
    return buffer.getvalue().encode("utf-8-sig")


def protected(text: str) -> str:
    """The text, in a form that a spreadsheet leaves alone."""
    return text if _SAFE.fullmatch(text) else as_formula(text)


def as_xlsx(points: Points, decimals: int | None = None) -> bytes:
    """A workbook of one sheet."""
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if len(points) > XLSX_ROWS:
        raise ValueError(f"a sheet holds {XLSX_ROWS} points, not {len(points)}; write CSV")
    for text in (*points.names, *points.other, *(cell for cells in points.other.values() for cell in cells)):
        if ILLEGAL_CHARACTERS_RE.search(text):
            raise ValueError(f"{text!r} has a control character, which a workbook cannot hold")
    return rows_as_xlsx(_rows(points, decimals), "points")


def rows_as_csv(rows: Iterable[Sequence[str | float | None]]) -> bytes:
    """Any table, with every text protected."""
    writer = csv.writer(buffer := io.StringIO())
    writer.writerows([protected(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return buffer.getvalue().encode("utf-8-sig")


def rows_as_xlsx(rows: Iterable[Sequence[str | float | None]], title: str) -> bytes:
    """Any table, as one sheet in which every text is marked as a text."""
    import openpyxl  # only here: it takes longer to import than all of this library
    from openpyxl.cell.cell import Cell, WriteOnlyCell

    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "B2"
    for letter in "ABCDEFGHIJKLMNOP":
        sheet.column_dimensions[letter].width = 17

    def as_text(value: str) -> Cell:
        cell = WriteOnlyCell(sheet, value)
        cell.data_type, cell.number_format = "s", "@"
        return cell

    for row in rows:
        sheet.append([as_text(value) if isinstance(value, str) else value for value in row])
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()
