"""Scoring what was handed in against the key."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from geoprimer.assignments import answers
from geoprimer.assignments.answers import Paper
from geoprimer.assignments.keys import Entry, Key
from geoprimer.assignments.problems import Asked
from geoprimer.teaching.exercises import WRONG, Exercise

MARKED, MISSING, UNREADABLE, SEVERAL = "marked", "missing", "unreadable", "several files"


@dataclass
class Mark:
    """One student's points for each problem. Unless the status is `MARKED` there are none, which is not a zero.

    A remark begins with a word: CSV guards any other text as a formula, and those are limited to 255 characters.
    """

    entry: Entry
    status: str = MISSING
    points: dict[str, int] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def mark(key: Key, files: Iterable[tuple[str, bytes | str]]) -> tuple[list[Mark], list[str]]:
    """A mark for each student, and a message for each file that could not be used."""
    marks = {code: Mark(entry) for code, entry in key.entries.items()}
    papers: dict[str, list[tuple[str, Paper]]] = {}
    faults = []
    for name, content in files:
        try:
            if isinstance(content, str):
                raise ValueError(content)
            paper = answers.read(content)
            if paper.code not in marks:
                raise ValueError("this sheet is not in the key: is it of another week?")
            papers.setdefault(paper.code, []).append((name, paper))
        except ValueError as error:
            faults.append(f"{name}: {error}")
            for code, owner in marks.items():  # a damaged file may still tell whose it is
                if code[:8] in name or (isinstance(content, bytes) and code.encode() in content[:100_000]):
                    owner.status = UNREADABLE
                    owner.remarks.append(f"Could not use {faults[-1]}.")

    for code, found in papers.items():
        found = [(name, paper) for name, paper in found if paper.answers or paper.broken] or found  # not the blank one
        result = marks[code]
        result.files = [name for name, _ in found]
        if any(paper != found[0][1] for _, paper in found):
            result.status = SEVERAL
            result.remarks.append("These files have different answers. Take away those that do not count.")
        elif found[0][1].answers or result.status != UNREADABLE:
            result.status = MARKED
            result.remarks += ["These files are the same sheet, with the same answers."] * (len(found) > 1)
            _score(result, found[0][1], key)
    return list(marks.values()), faults


def _score(result: Mark, paper: Paper, key: Key) -> None:
    for label, questions in result.entry.asked.items():
        result.points[label], wrong = 0, {}
        if not any((label, name) in paper.answers for name in questions):
            cause = "its cell of `hand_in` is not valid Python" if label in paper.broken else "not answered"
            result.remarks.append(f"Problem {label}: {cause}.")
            continue
        for name, asked in questions.items():
            given = paper.answers.get((label, name), "not answered")
            if isinstance(given, str):
                result.remarks.append(f"Problem {label}, {name}: {given}.")
            elif is_right(given, asked):
                result.points[label] += 1
            else:
                wrong[name] = given
                hint = _hint(given, asked)
                result.remarks.append(f"Problem {label}, {name}: {given:.12g} for {asked.answer:.12g}. {hint}")
        if len(wrong) > 1:  # one number may fit another sheet by chance
            for other in key.entries.values():
                if all(
                    name in other.asked[label] and is_right(wrong[name], other.asked[label][name]) for name in wrong
                ):
                    result.remarks.append(f"Problem {label}: these fit the sheet of {other.student.name}.")


def _off(given: float, wanted: float, period: float) -> float:
    return math.remainder(given - wanted, period) if period and math.isfinite(given - wanted) else given - wanted


def is_right(given: float, asked: Asked) -> bool:
    """Whether an answer earns its point."""
    return abs(_off(given, asked.answer, asked.period)) <= asked.tolerance


def _hint(given: float, asked: Asked) -> str:
    """What the book's own exercises would say."""
    mistakes = {hint: given - _off(given, wrong, asked.period) for hint, wrong in asked.mistakes.items()}
    with np.errstate(all="ignore"):
        verdict = Exercise(asked.answer, asked.tolerance, asked.unit, mistakes).judge(given)
    return verdict.removeprefix(WRONG).partition("Go through the steps")[0].strip()


def table(key: Key, marks: Iterable[Mark]) -> Iterator[list[str | float | None]]:
    """The headings, and a row for each student."""
    yield [
        "name",
        "id",
        *(f"problem {label}" for label in key.problems),
        "total",
        "out of",
        "status",
        "file",
        "remarks",
    ]
    for result in marks:
        total = sum(result.points.values()) if result.status == MARKED else None
        most = sum(map(len, result.entry.asked.values()))
        texts = result.status, "; ".join(result.files), " ".join(map(str.strip, result.remarks))
        student = map(printable, result.entry.student)
        yield [*student, *map(result.points.get, key.problems), total, most, *map(printable, texts)]


def printable(text: str) -> str:
    """A file's name may hold what a terminal would obey, or a workbook refuse."""
    return "".join(c if c.isprintable() or c in "\u200c\u200d" else "?" for c in text)
