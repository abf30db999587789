"""The reader of class lists. It decodes and splits a file as the reader of points does, but has no numbers to go by."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import BinaryIO, NamedTuple

from geoprimer._names import key
from geoprimer.formats import decoding, workbook
from geoprimer.formats.faults import Fault, quoted
from geoprimer.formats.header import COMMENT, Row, is_empty
from geoprimer.formats.reading import SUMMARY, Options, as_shown, contents_of, name_of, text_of
from geoprimer.formats.splitting import DELIMITERS, SPACES, split
from geoprimer.formats.tables import TOP, lines_listed, split_loosely

MAX_STUDENTS = 10_000

_NUMBER = "(id|number|num|no|nr|nummer|code)"
_HEADINGS = {  # as `key` spells them
    "name": "(student|students|full|display|participant)?names?|student|participant|nom|nombre|vollstandigername",
    "first": "(student)?(first|given|fore)(names?)?|vorname|prenom",
    "last": "(student)?(last|family|sur)(names?)?|nachname|familienname|nomdefamille|apellidos?",
    # What tells students apart, the best first. A plain "No." counts the rows, and changes when they are sorted.
    "number": f"(student|matriculation|matric|matrikel|matr|registration|roll|sisuser){_NUMBER}+|idnumber|idnummer",
    "id": "id|identifier|orgdefinedid",
    "login": "(user|login|net|sislogin)(name|id)|login|benutzername",
    "email": "(student)?e?mail(address|adresse)?",
}
_IDENTIFIERS = list(_HEADINGS)[3:]
_GAPS, _WHOLE = "  ", ""  # two more ways to part a line: where it has several spaces, and not at all


class Student(NamedTuple):
    """`id` is a number, a login or an address, or empty if the list has only names."""

    name: str
    id: str

    @property
    def identity(self) -> str:
        """What a student's numbers depend on."""
        return (self.id or self.name).casefold()


class _Reading(NamedTuple):
    line: int  # that of the headings, or 0
    headings: list[str]
    rows: Callable[[], Iterable[Row]]
    delimiter: str


def read_roster(path: str | os.PathLike[str] | BinaryIO, options: Options, notes: list[str]) -> list[Student]:
    """The students of a text file or an .xlsx workbook. What was assumed or passed over goes into `notes`."""
    words = options.columns
    columns = re.split(r"[,;\s]+", words.strip()) if isinstance(words, str) else words and list(words)
    if columns and not _meanings(list(columns)):
        raise ValueError(f"columns must include name, or first and last, or id, not only {columns}")
    word = "line"
    try:
        data = contents_of(path)
        if data.startswith(b"PK\x03\x04"):
            word, reading = "row", _of_workbook(data, options.sheet, list(columns or ()), notes)
        else:
            reading = _of_text(text_of(data, options.encoding, notes), list(columns or ()))
        return _students(reading, notes)
    except Fault as fault:
        raise ValueError(fault.message(name_of(path), word)) from None


def _meaning(heading: str) -> str:
    spelt = key(re.sub(r"[(\[].*?[)\]]", "", heading).replace("#", "no" * bool(heading.rstrip().endswith("#"))))
    return next((meaning for meaning, pattern in _HEADINGS.items() if re.fullmatch(pattern, spelt)), "")


def _meanings(headings: list[str]) -> set[str]:
    return set(map(_meaning, headings[:200])) - {""}


def _header(top: Iterable[Row], columns: list[str]) -> Row | None:
    """The row with the most known headings."""
    rows = [(0, columns)] if columns else top
    return max((row for row in rows if _meanings(row[1])), key=lambda row: len(_meanings(row[1])), default=None)


def _no_header(first: Row | None) -> Fault:
    if first is None:
        return Fault("the file is empty")
    cause = "no line names the columns. Above the students, put a line such as 'name,id', or give columns="
    return Fault(f"{cause}. The file begins {quoted(' '.join(first[1]).strip())}", first[0])


def _of_workbook(data: bytes, sheet: str | None, columns: list[str], notes: list[str]) -> _Reading:
    sheets = workbook.sheets(data)
    if sheet is not None and sheet not in sheets:
        raise Fault(f"there is no sheet {sheet!r}; there are: {', '.join(sheets)}")
    tops = {name: list(islice((row for row in workbook.rows(sheets[name]) if any(row[1])), TOP)) for name in sheets}
    read = [sheet] if sheet else list(sheets)
    found = {name: header for name in read if tops[name] and (header := _header(tops[name], columns))}
    if not found:
        raise _no_header(next((tops[name][0] for name in read if tops[name]), None))
    if len(found) > 1:
        raise Fault(f"several sheets hold students: {', '.join(found)}. Save one by itself, or give sheet=")
    ((name, header),) = found.items()
    if others := [other for other, top in tops.items() if top and other != name]:
        notes.append(f"The sheet {name!r} was read, and not {', '.join(map(repr, others))}.")
    return _Reading(*header, lambda: workbook.rows(sheets[name]), "\t")


def _of_text(text: str, columns: list[str]) -> _Reading:
    """The delimiter is the one that gives the most known headings, or the right number of cells for `columns`."""
    top = list(islice((pair for pair in decoding.lines(text) if pair[1].strip()), TOP))
    readings = []
    for delimiter in (*DELIMITERS[:-1], _GAPS, _WHOLE, SPACES):
        rows = [(number, _cells(line, delimiter, split_loosely)) for number, line in top]
        if (header := _header(rows, columns)) and top:
            if (len(header[1]) == 1) != (delimiter == _WHOLE):
                continue
            # Words of a title, or the two of "Student name", are not headings.
            if delimiter == SPACES and len(_meanings(header[1])) < max(2, len(header[1]) - 1) and not columns:
                continue
            merit = sum(len(cells) == len(columns) for _, cells in rows) if columns else len(_meanings(header[1]))
            readings.append((merit if delimiter != SPACES or columns else 0, header, delimiter))
    if not readings:
        raise _no_header((top[0][0], [top[0][1]]) if top else None)
    _, header, delimiter = max(readings, key=lambda reading: reading[0])

    def all_rows() -> Iterator[Row]:
        lines = decoding.lines(text)
        for number, line in lines:
            if number <= header[0] or COMMENT.match(line):
                yield number, _cells(line, delimiter, split_loosely)
                continue
            cells = _cells(line, delimiter, lambda line, mark, number=number: split(line, mark, number, lines))
            yield number, [workbook.Text(cell) for cell in cells]  # so a first cell in quotes is no comment

    return _Reading(*header, all_rows, delimiter)


def _cells(line: str, delimiter: str, splitter: Callable[..., list[str]]) -> list[str]:
    if delimiter == _GAPS:
        line = re.sub(r"\s{2,}|\t", "\t", line.strip())
    return splitter(line, "\t" if delimiter in (_GAPS, _WHOLE) else delimiter)


def _body(reading: _Reading, notes: list[str]) -> Iterator[Row]:
    """The students' rows, each as wide as the headings."""
    headings, titles, comments = reading.headings, [], []
    by_spaces = reading.delimiter in (_GAPS, SPACES)
    width = 1 + max(place for place, heading in enumerate(headings) if heading)
    for number, cells in reading.rows():
        if is_empty(cells) or list(map(key, cells[:width])) == list(map(key, headings[:width])):  # two files joined
            continue
        first = cells[0]
        if number < reading.line:
            if width > 1 and sum(map(bool, cells)) == width and re.search(r"\d{4}|@", " ".join(cells[1:] + cells[:1])):
                raise Fault("this looks like a student, but stands above the headings; move it, or delete it", number)
            titles.append(number)
        elif COMMENT.match(first) and not isinstance(first, workbook.Text):
            if sum(map(bool, cells)) == width > 1 and not re.match(r"\W+\s", first.strip()):
                cause = f"{quoted(first)} could begin a comment or a student"
                raise Fault(f"{cause}; put a space after the mark, or the name in quotes", number)
            comments.append(number)
        elif key(first) == "pointspossible":  # the second line of headings in an export from Canvas
            titles.append(number)
        elif any(cells[width:]) or (by_spaces and len(cells) < width):
            cause = f"the line has {len(cells)} cells for {width} heading{'s' * (width > 1)}"
            raise Fault(
                f"{cause}; put a name that has a comma or a space in quotes, or part the columns by tabs", number
            )
        else:
            yield number, (cells + [""] * width)[:width]
    notes += [f"Taken as a title: {lines_listed(titles)}."] * bool(titles)
    notes += [f"Passed over as comments: {lines_listed(comments)}."] * bool(comments)


def _students(reading: _Reading, notes: list[str]) -> list[Student]:
    rows = list(islice(_body(reading, notes), MAX_STUDENTS + 1))
    if not 0 < len(rows) <= MAX_STUDENTS:
        raise Fault(f"it has more than {MAX_STUDENTS} students" if rows else "there are no students under the headings")
    places: dict[str, int] = {}
    for place, heading in enumerate(reading.headings):
        meaning = _meaning(heading)
        if not (meaning and any(cells[place] for _, cells in rows)):
            continue
        first = places.setdefault(meaning, place)
        if meaning not in _IDENTIFIERS and any(cells[place] != cells[first] for _, cells in rows):
            cause = f"{quoted(reading.headings[first])} and {quoted(heading)} mean the same; rename one"
            raise Fault(cause, reading.line)

    # Beside a first name, "Name" is the surname, and the other way round.
    parts = ("first", "last") if {"first", "last"} <= set(places) else ("first", "name", "last")
    name_places = [places[part] for part in parts if part in places]
    identifiers = [places[meaning] for meaning in _IDENTIFIERS if meaning in places]
    filled = [place for place in identifiers if all(cells[place] for _, cells in rows)]
    id_place = next(iter(filled or identifiers), None)
    notes.append(f"Students are told apart by {'name' if id_place is None else quoted(reading.headings[id_place])}.")
    notes += ["No names were found."] * (not name_places)

    students: dict[str, tuple[int, Student]] = {}
    with_digits = id_place is not None and sum(bool(re.search(r"\d", cells[id_place])) for _, cells in rows)
    for number, cells in rows:
        name = " ".join(filter(None, (_text(cells[place], number, reading.headings[place]) for place in name_places)))
        id = "" if id_place is None else _text(cells[id_place], number, reading.headings[id_place])
        if number == rows[-1][0] and SUMMARY.fullmatch(cells[0]):
            raise Fault(f"{quoted(cells[0])} seems to sum up the table; put '# ' before it", number)
        if (name_places and not name) or not (id or (name and id_place is None)):
            place = name_places[0] if name_places and not name else id_place or 0
            raise Fault("the cell is empty; fill it in, or put '# ' before the line", number, reading.headings[place])
        is_word = id_place == places.get("number", places.get("id", -1)) and not re.search(r"\d", id)
        if is_word and reading.delimiter == "," and with_digits > len(rows) / 2 and any(cells[(id_place or 0) + 1 :]):
            raise Fault(f"{quoted(id)} stands among numbers; put a name that has a comma in quotes", number)
        student = Student(name or id, id)
        line, _ = students.setdefault(student.identity, (number, student))
        if line != number:
            cure = "correct or delete one" if id else "delete one, or add a column 'id' to tell them apart"
            raise Fault(f"{quoted(id or name)} stands in line {line} too; {cure}", number)
    return [student for _, student in students.values()]


def _text(cell: str, number: int, heading: str) -> str:
    """A cell as it is shown, on one line and without the characters that steer a terminal or turn the text round."""
    if isinstance(cell, workbook.Date) or re.fullmatch(r"\d[.,]\d+[eE]\+\d+", cell):
        cause = f"a spreadsheet has made {quoted(cell)} of this; format the column as text, and type it again"
        raise Fault(cause, number, heading)
    if re.search(r"[,;\t|].*\n", cell):  # whole rows have vanished into it
        raise Fault("a quotation mark opens a cell, and none closes it", number, heading)
    text = re.sub(r"[\s\x00-\x1f\x7f-\x9f\u200b\u202a-\u202e\u2066-\u2069\ufffe\uffff]+", " ", as_shown(cell))
    return unicodedata.normalize("NFC", text.strip())
