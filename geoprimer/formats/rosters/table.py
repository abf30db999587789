"""The headings and the students' rows of a text or a workbook. Whatever is passed over is noted."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from geoprimer._names import key
from geoprimer.formats import decoding, workbook
from geoprimer.formats.faults import Fault, quoted
from geoprimer.formats.header import COMMENT, Row, is_empty
from geoprimer.formats.rosters.headings import IDENTIFIERS, known, meaning
from geoprimer.formats.splitting import DELIMITERS, SPACES, split
from geoprimer.formats.tables import TOP, lines_listed, only_sheet, sheets_with, split_loosely, top_of

MAX_STUDENTS = 10_000

_GAPS, _WHOLE = "  ", ""  # two more ways to part a line: where it has several spaces, and not at all
_FOOTER = re.compile(
    r"(totals?|sum(me)?|gesamt|count|anzahl\b.*|number of .*|printed|\d+ students)\s*(:.*|\d*)", re.IGNORECASE
)
_CANVAS = ("pointspossible", "studenttest", "teststudent")  # its export has these in place of a student's name


class Table(NamedTuple):
    """`line` is that of the headings, or 0 if they were given. `delimiter` is None for a workbook."""

    line: int
    headings: list[str]
    rows: Iterable[Row]
    delimiter: str | None


def _header(top: Iterable[Row], columns: list[str]) -> Row | None:
    """The row with the most known headings."""
    rows = [(0, columns)] if columns else top
    return max((row for row in rows if known(row[1])), key=lambda row: known(row[1]), default=None)


def _no_header(first: Row | None) -> Fault:
    if first is None:
        return Fault("the file is empty")
    cause = "no line names the columns. Above the students, put a line such as 'name,id', or give columns="
    return Fault(f"{cause}. The file begins {quoted(' '.join(first[1]).strip())}", first[0])


def of_workbook(data: bytes, sheet: str | None, columns: list[str], notes: list[str]) -> Table:
    """The table in the one sheet that has one, or in the sheet named."""
    sheets = sheets_with(data, sheet)
    tops = {name: top_of(sheets[name]) for name in sheets}
    read = [sheet] if sheet else list(sheets)
    found = {name: header for name in read if tops[name] and (header := _header(tops[name], columns))}
    if not found:
        raise _no_header(next((tops[name][0] for name in read if tops[name]), None))
    name = only_sheet(list(found), tops, "student", notes)
    return Table(*found[name], workbook.rows(sheets[name]), None)


def of_text(text: str, columns: list[str]) -> Table:
    """The delimiter is the one that gives the most known headings, or the most lines with cells for all `columns`."""
    top = list(islice((pair for pair in decoding.lines(text) if pair[1].strip()), TOP))
    readings = []
    for delimiter in (*DELIMITERS[:-1], _GAPS, _WHOLE, SPACES) if top else ():
        rows = [(number, _cells(line, delimiter, split_loosely)) for number, line in top]
        header = _header(rows, columns)
        if header is None or (len(header[1]) == 1) != (delimiter == _WHOLE):
            continue
        merit = sum(len(cells) >= len(columns) for _, cells in rows) if columns else known(header[1])
        # Single spaces come last. The words of a title, or the two of "Student name", are not headings.
        if delimiter != SPACES or columns or merit >= max(2, len(header[1]) - 1):
            readings.append((0.5 if delimiter == SPACES else merit, header, delimiter))
    if not readings:
        raise _no_header((top[0][0], [top[0][1]]) if top else None)
    _, header, delimiter = max(readings, key=lambda reading: reading[0])
    return Table(*header, _split_all(text, header[0], delimiter), delimiter)


def _split_all(text: str, header: int, delimiter: str) -> Iterator[Row]:
    lines = decoding.lines(text)
    for number, line in lines:
        if number <= header or COMMENT.match(line):
            yield number, _cells(line, delimiter, split_loosely)
            continue
        cells = _cells(line, delimiter, lambda line, mark, number=number: split(line, mark, number, lines))
        if any(re.search(r"[,;\t|].+\n", cell) for cell in cells[:3]):  # whole rows have vanished into it
            raise Fault("a quotation mark opens a cell, and none closes it", number)
        yield number, [workbook.Text(cell) for cell in cells]  # so a first cell in quotes is no comment


def _cells(line: str, delimiter: str, splitter: Callable[..., list[str]]) -> list[str]:
    if delimiter == _GAPS:
        line = re.sub(r"\s{2,}|\t", "\t", line.strip())
    return splitter(line, "\t" if delimiter in (_GAPS, _WHOLE) else delimiter)


def body(table: Table, notes: list[str]) -> list[Row]:
    """The students' rows, each as wide as the headings."""
    width = 1 + max(place for place, heading in enumerate(table.headings) if heading)
    rows = list(islice((row for row in table.rows if not is_empty(row[1])), MAX_STUDENTS + 2 * TOP))
    titles, rows = _titles(rows, table)
    students, comments = [], []
    for number, cells in rows:
        if key(table.headings[0]) == "orgdefinedid":  # Brightspace puts a # before the number
            cells = [re.sub(r"^#(?=\w)", "", cells[0]), *cells[1:]]
        first, filled = cells[0], list(filter(None, cells))
        if list(map(key, cells[:width])) == list(map(key, table.headings[:width])):  # as in two files joined
            continue
        if COMMENT.match(first) and not isinstance(first, workbook.Text):
            if (len(filled) > 1 or re.fullmatch(r"#[A-Z/0]+[!?]?", first)) and not re.match(r"\W+\s", first):
                cause = f"{quoted(first)} could begin a comment or a student"
                raise Fault(f"{cause}; correct it, or put a space after the mark to leave the line out", number)
            comments.append(number)
        elif key(first) in _CANVAS:
            titles.append(number)
        elif len(filled) <= 2 and _FOOTER.fullmatch(filled[0]):
            raise Fault(f"{quoted(filled[0])} seems to sum up the table; put '# ' before it", number)
        else:
            _check_width(cells, width, number, table)
            students.append((number, (cells + [""] * width)[:width]))
    if not 0 < len(students) <= MAX_STUDENTS:
        raise Fault(f"it has more than {MAX_STUDENTS} students" if students else "there are no students in it")
    word = "row" if table.delimiter is None else "line"
    for kind, lines in (("titles", titles), ("comments", comments)):
        notes += [f"Passed over as {kind}: {lines_listed(lines).replace('line', word)}."] * bool(lines)
    return students


def _titles(rows: list[Row], table: Table) -> tuple[list[int], list[Row]]:
    """The numbers of the rows that stand before the students, and the other rows."""
    places = [place for place, heading in enumerate(table.headings) if meaning(heading) in IDENTIFIERS]

    def has_number(cells: list[str]) -> bool:
        return any(re.fullmatch(r"\S*[\d@]\S*", cells[place]) for place in places if place < len(cells))

    above = [row for row in rows if row[0] < table.line]
    below = [row for row in rows if row[0] > table.line]
    for number, cells in above:
        if has_number(cells) and not COMMENT.match(cells[0]) and not known(cells) and sum(map(bool, cells)) > 1:
            raise Fault("this looks like a student, but stands above the headings; move it, or delete it", number)
    count = next((place for place, row in enumerate(below[:3]) if key(row[1][0]) == _CANVAS[0]), 0)
    if not table.line and len(below) > 1:  # the file may have headings of its own, which are not known
        others = all(has_number(cells) for _, cells in below[1:])
        count = int(bool(known(below[0][1])) or (others and not has_number(below[0][1])))
    return [number for number, _ in above + below[:count]], below[count:]


def _check_width(cells: list[str], width: int, number: int, table: Table) -> None:
    """In a workbook no cell can have moved the others."""
    short = table.delimiter in (_GAPS, SPACES) and len(cells) < width
    if short or (table.delimiter is not None and any(cells[width:])):
        cause = f"the line has {len(cells)} cells for {width} heading{'s' * (width > 1)}"
        raise Fault(f"{cause}; give each column a heading, and put a name with a comma or a space in quotes", number)
