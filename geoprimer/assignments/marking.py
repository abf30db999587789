"""Scoring what was handed in against the key."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from geoprimer._names import first_few, words
from geoprimer.assignments import answers
from geoprimer.assignments.answers import Paper
from geoprimer.assignments.keys import Entry, Key
from geoprimer.assignments.problems import Asked
from geoprimer.teaching.exercises import NO_NUMBER, WRONG, Exercise

MARKED, MISSING, UNREADABLE, SEVERAL = "marked", "missing", "unreadable", "several files"


@dataclass
class Mark:
    """One student's points for each problem. Unless the status is `MARKED` there are none, which is not a zero.

    `doubts` are for the lecturer to look into, and `remarks` explain the lost points. Each begins with a word: CSV
    guards any other text as a formula, and those are limited to 255 characters.
    """

    entry: Entry
    status: str = MISSING
    points: dict[str, int] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def total(self) -> int | None:
        return sum(self.points.values()) if self.status == MARKED else None

    @property
    def most(self) -> int:
        return sum(map(len, self.entry.asked.values()))


def mark(key: Key, files: Iterable[tuple[str, bytes | str]]) -> tuple[list[Mark], list[str]]:
    """A mark for each student, and a message for each file that could not be used."""
    marks = {code: Mark(entry) for code, entry in key.entries.items()}
    signs = {code: _signs(code, entry) for code, entry in key.entries.items()}
    papers: dict[str, list[tuple[str, Paper]]] = {}
    faults = []
    for name, content in files:
        in_name = words(name)
        named = [code for code in marks if any(sign <= in_name for sign in signs[code])]
        try:
            if isinstance(content, str):
                raise ValueError(content)
            paper = answers.read(content, marks)
        except ValueError as error:
            faults.append(f"{name}: {error}")
            inside = re.findall(rb"\b[0-9a-f]{16}\b", content) if isinstance(content, bytes) else []
            for code in {code.decode() for code in inside} & set(marks) or named:  # it may still tell whose it is
                marks[code].status = UNREADABLE
                marks[code].doubts.append(f"Could not use {faults[-1]}.")
            continue
        papers.setdefault(paper.code, []).append((name, paper))
        for code in named if paper.code not in named else ():
            owner, other = marks[paper.code], marks[code]
            doubt = (
                f"The file {name} is named for {other.entry.student.name}, but is {owner.entry.student.name}'s sheet."
            )
            owner.doubts.append(doubt)
            other.doubts.append(doubt)
    for code, found in papers.items():
        _choose_and_score(marks[code], found, key.entries)
    return list(marks.values()), faults


def _signs(code: str, entry: Entry) -> list[frozenset[str]]:
    """The sets of words by which the name of a file may point to a student. A short one would do so by chance."""
    name, id = map(words, entry.student)
    return [frozenset([code[:8]]), *[name] * (len(name) > 1), *[id] * (len(entry.student.id) >= 5 and bool(id))]


def _choose_and_score(result: Mark, found: list[tuple[str, Paper]], entries: Mapping[str, Entry]) -> None:
    # A blank copy beside one with answers is the sheet as it was handed out.
    found = [pair for pair in found if pair[1].answers] or [pair for pair in found if pair[1].doubts] or found
    result.files, paper = [name for name, _ in found], found[0][1]
    if len({repr(sorted(other.answers.items())) for _, other in found}) > 1:
        result.status = SEVERAL
        result.doubts.append("Its files have different answers. Take away those that do not count.")
    elif paper.answers or result.status != UNREADABLE:
        result.status = MARKED
        result.doubts += paper.doubts + ["Its files are the same sheet, with the same answers."] * (len(found) > 1)
        asked = result.entry.asked
        if stray := [" ".join(question) for question in paper.answers if question[1] not in asked.get(question[0], ())]:
            result.doubts.append(f"Handed in, but not asked for: {first_few(stray, 5)}.")
        for label in asked:
            _score(result, label, {name: x for (of, name), x in paper.answers.items() if of == label}, entries)


def _score(result: Mark, label: str, given: Mapping[str, float], entries: Mapping[str, Entry]) -> None:
    result.points[label], wrong = 0, {}
    if not given:
        result.remarks.append(f"Problem {label}: no answer.")
        return
    for name, asked in result.entry.asked[label].items():
        if name not in given or math.isnan(value := given[name]):
            result.remarks.append(f"Problem {label}, {name}: {NO_NUMBER if name in given else 'no answer'}.")
        elif is_right(value, asked):
            result.points[label] += 1
        else:
            wrong[name] = value
            remark = f"Problem {label}, {name}: {value:.12g} for {asked.answer:.12g}. {_hint(value, asked)}"
            result.remarks.append(remark.strip())
    for other in entries.values() if len(wrong) > 1 else ():  # one number may fit another sheet by chance
        if sum(is_right(value, other.asked[label][name]) for name, value in wrong.items()) > 1:
            result.doubts.append(f"Problem {label}: wrong answers fit the sheet of {other.student.name}.")


def _off(given: float, wanted: float, period: float) -> float:
    return math.remainder(given - wanted, period) if period and math.isfinite(given - wanted) else given - wanted


def is_right(given: float, asked: Asked) -> bool:
    """Whether an answer earns its point."""
    return abs(_off(given, asked.answer, asked.period)) <= asked.tolerance


def _hint(given: float, asked: Asked) -> str:
    """What the book's own exercises would say, if they know a cause."""
    mistakes = {hint: given - _off(given, wrong, asked.period) for hint, wrong in asked.mistakes.items()}
    with np.errstate(all="ignore"):
        verdict = Exercise(asked.answer, asked.tolerance, asked.unit, mistakes).judge(given)
    return verdict.removeprefix(WRONG).partition("Go through the steps")[0].strip()


def table(key: Key, marks: Iterable[Mark]) -> Iterator[list[str | float | None]]:
    """The headings, and a row for each student."""
    problems = (f"problem {label}" for label in key.problems)
    yield ["name", "id", *problems, "total", "out of", "status", "file", "to check", "remarks"]
    for result in marks:
        texts = result.status, "; ".join(result.files), " ".join(result.doubts), " ".join(result.remarks)
        points = *map(result.points.get, key.problems), result.total, result.most
        yield [*map(printable, result.entry.student), *points, *map(printable, texts)]


def printable(text: str) -> str:
    """A file's name may hold what a terminal would obey, or a workbook refuse."""
    return "".join(c if c.isprintable() or c in "\u200c\u200d" else "?" for c in text)
