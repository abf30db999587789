"""The rows of points in a text or a workbook. Whatever is passed over is noted."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from geoprimer._names import first_few
from geoprimer.formats import decoding, header, workbook
from geoprimer.formats.faults import Fault, quoted
from geoprimer.formats.header import COMMENT, Header, Row, could_be_point, count_numbers, is_comment, is_empty
from geoprimer.formats.headings import DISTANCES, Vocabulary
from geoprimer.formats.layout import IN_FEET, Layout, plan, says_feet
from geoprimer.formats.splitting import DELIMITERS, SPACES, by_position, join_headings, regroup, spans_of, split

TOP = 200  # the header must be among so many lines, not counting empty ones
_TOUCHES_WORD = re.compile(r"\s*[#/%!]+\w")  # as in #12, which may be a name


@dataclass
class Table:
    """A layout, and rows with exactly as many cells as it has headings."""

    layout: Layout
    rows: Iterator[Row]
    likely_marks: str  # those that may be taken as decimal marks with nothing else to go by


def from_text(text: str, columns: list[str] | None, notes: list[str], vocabulary: Vocabulary) -> Table:
    """The table in a text. The delimiter is the one that makes sense of the header and the row under it."""
    top = list(islice((pair for pair in decoding.lines(text) if pair[1].strip()), TOP))
    readings = []
    for delimiter in DELIMITERS:
        rows = [(number, split_loosely(line, delimiter)) for number, line in top]
        if found := header.find(rows, columns, delimiter == SPACES, vocabulary):
            only_aligns = delimiter == "\t" and "" in found.headings[1:] and "\t\t" in text[:20_000]
            readings.append(((not found.fits, found.first, only_aligns), delimiter, found, rows))
    if not readings:
        raise header.missing([(number, [line]) for number, line in top], columns, vocabulary)
    _, delimiter, found, rows = min(readings, key=lambda reading: reading[0])
    layout = _begin(found, rows, notes, vocabulary)
    spans = spans_of(list(found.as_written), dict(top)[found.line]) if found.line and delimiter == SPACES else []
    cells = _split_all(islice(decoding.lines(text), found.first - 1, None), delimiter, layout, spans)
    return Table(layout, _body(cells, layout, delimiter, notes), "." if delimiter == "," else ".,")


def from_workbook(
    data: bytes, sheet: str | None, columns: list[str] | None, notes: list[str], vocabulary: Vocabulary
) -> Table:
    """The table in the one sheet that has one, or in the sheet named."""
    sheets = sheets_with(data, sheet)
    tops = {name: top_of(sheets[name]) for name in ([sheet] if sheet else sheets)}
    headers = {name: found for name, top in tops.items() if (found := header.find(top, columns, False, vocabulary))}
    if not headers:
        raise header.missing([row for top in tops.values() for row in top], columns, vocabulary)
    name = only_sheet(list(headers), tops, vocabulary.noun, notes)
    return from_cells(headers[name], tops[name], workbook.rows(sheets[name]), notes, vocabulary)


def sheets_with(data: bytes, sheet: str | None) -> dict[str, Any]:
    """A workbook's sheets, among which must be the one named."""
    sheets = workbook.sheets(data)
    if sheet is not None and sheet not in sheets:
        raise Fault(f"there is no sheet {sheet!r}; there are: {', '.join(sheets)}")
    return sheets


def top_of(sheet: Any) -> list[Row]:
    """The filled rows among which the header must be."""
    return list(islice((row for row in workbook.rows(sheet) if any(row[1])), TOP))


def only_sheet(with_header: list[str], tops: Mapping[str, list[Row]], noun: str, notes: list[str]) -> str:
    """The one sheet that has a table. The others are noted, unless they are empty."""
    if len(with_header) > 1:
        raise Fault(f"several sheets hold {noun}s: {', '.join(with_header)}. Save one by itself, or give sheet=")
    (name,) = with_header
    if others := [other for other, top in tops.items() if top and other != name]:
        notes.append(f"The sheet {name!r} was read, and not {', '.join(map(repr, others))}.")
    return name


def from_cells(found: Header, top: list[Row], rows: Iterable[Row], notes: list[str], vocabulary: Vocabulary) -> Table:
    """The table under a header that was found among the `top` rows of a sheet."""
    layout = _begin(found, top, notes, vocabulary)
    return Table(layout, _body((row for row in rows if row[0] >= found.first), layout, "", notes), ".")


def split_loosely(line: str, delimiter: str) -> list[str]:
    """For titles and comments, in which a quotation mark need not be closed."""
    try:
        return split(line[:10_000], delimiter, 0, iter(())) or [""]
    except Fault:
        return split(line[:10_000].replace('"', ""), delimiter, 0, iter(()))


def _begin(found: Header, top: list[Row], notes: list[str], vocabulary: Vocabulary) -> Layout:
    """The layout, once it is clear that no point stands above the header."""
    layout = plan(found.headings, found.line, notes, vocabulary)
    titles = [(number, cells) for number, cells in top if number < (found.line or found.first) and not is_empty(cells)]
    for number, cells in titles:
        if not is_comment(cells) and could_be_point(cells, layout):
            cause = f"this looks like a {vocabulary.noun}, but stands above the table"
            raise Fault(f"{cause}; move it, or put '# ' before it", number)
        if says_feet(" ".join(cells)) and "unit" in " ".join(cells).lower() and not layout.has_length_unit:
            raise Fault(IN_FEET, number)
    if titles:
        notes.append(f"Taken as a title, above the headings: {lines_listed([number for number, _ in titles])}.")
    return layout


def _split_all(
    lines: Iterator[tuple[int, str]], delimiter: str, layout: Layout, spans: list[tuple[int, int]]
) -> Iterator[Row]:
    width = len(layout.headings)
    for number, line in lines:
        if COMMENT.match(line):
            yield number, split_loosely(line, delimiter) if _TOUCHES_WORD.match(line) else [line.strip()]
            continue
        cells = split(line, delimiter, number, lines)
        if delimiter == SPACES and not is_empty(cells):
            cells = _sort_words(cells, line, number, layout, spans)
        elif len(cells) > width and delimiter == "\t" and len(filled := list(filter(None, cells))) == width:
            cells = filled  # several tabs, to line the columns up
        if cells and COMMENT.match(cells[0]) and could_be_point(cells, layout):
            cells[0] = workbook.as_formula(cells[0])  # it was in quotes, so it is a name
        yield number, cells


def _sort_words(words: list[str], line: str, number: int, layout: Layout, spans: list[tuple[int, int]]) -> list[str]:
    """The cells of a line that is parted by spaces: by their place under the headings, or else by counting."""
    width = len(layout.headings)
    if len(words) > width:
        line = re.split(r"\s(?:#|//)", line)[0]
        words = split(line, SPACES, number, iter(()))
    if layout.headings[0].startswith(words[0]) and join_headings(words, layout.vocabulary) == layout.headings:
        return layout.headings
    if spans and (cells := by_position(line, spans)) and count_numbers(cells):
        lengths = [cells[column.cells[0]] for meaning, column in layout.columns.items() if meaning in DISTANCES]
        if len(words) != width or (cells.count("") < width - 1 and not any(" " in cell for cell in lengths)):
            return cells
    return regroup(words, line, number, layout) if len(words) > width else words


def _body(rows: Iterable[Row], layout: Layout, delimiter: str, notes: list[str]) -> Iterator[Row]:
    width, comments = len(layout.headings), []
    ends_in_words = False  # whether the last column is one of remarks, as far as can be seen
    for number, cells in rows:
        first = cells[0] if cells else ""
        if not first[:1].isalnum():
            if is_empty(cells):
                continue
            if isinstance(first, workbook.Text) and could_be_point(cells, layout):
                pass
            elif is_comment(cells) and not (_TOUCHES_WORD.match(first) and could_be_point(cells, layout)):
                if first or count_numbers(cells) < 2:
                    comments.append(number)
                    continue
            elif delimiter and COMMENT.match(first):
                cause = f"{quoted(first)} could begin a comment or a point"
                raise Fault(f"{cause}; put a space after the mark, or the name in quotes", number, layout.label(0))
        if first == layout.headings[0] and cells[:width] == layout.headings:  # as in two files joined
            continue
        cells = cells if len(cells) == width else _to_width(cells, number, layout, delimiter)
        if delimiter in (",", SPACES) and layout.other[-1:] == [width - 1]:
            ends_in_words |= cells[-1][:1].isalpha()
            if ends_in_words and re.fullmatch(r"-?\d+[.,]\d+", cells[-1]) and any(map(str.isdigit, cells[1:-1])):
                cause = (
                    f"{quoted(cells[-1])} stands among words: has a {'comma' if delimiter == ',' else 'space'} too many"
                )
                raise Fault(
                    f"{cause} moved the cells? If not, part the columns by tabs", number, layout.label(width - 1)
                )
        yield number, cells
    if comments:
        notes.append(f"Passed over as comments: {lines_listed(comments)}.")


def _to_width(cells: list[str], number: int, layout: Layout, delimiter: str) -> list[str]:
    width, needed = len(layout.headings), 1 + max(i for column in layout.columns.values() for i in column.cells)
    if any(extra := cells[width:]) and not is_comment(extra):
        hint = (
            "; with decimal commas, part the columns by semicolons"
            if delimiter == "," and count_numbers(cells[-1:])
            else ""
        )
        index = width + next(i for i, cell in enumerate(extra) if cell)
        raise Fault(f"{quoted(cells[index])} is beyond the {width} headings{hint}", number, layout.label(index))
    noun = layout.vocabulary.noun
    if len(cells) < needed and delimiter and (delimiter == SPACES or count_numbers(cells) < 2):
        cause = f"the line ends after {len(cells)} of {width} columns; if it is no {noun}, put '# ' before it"
        raise Fault(cause, number, layout.label(len(cells)))
    return (cells + [""] * width)[:width]


def lines_listed(lines: list[int]) -> str:
    """The first few of some lines' numbers."""
    return f"line{'s' * (len(lines) > 1)} {first_few(lines, 10)}"
