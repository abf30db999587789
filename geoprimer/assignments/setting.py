"""Setting the sheets of a class, in a new folder or for latecomers to an old one."""

from __future__ import annotations

import os
import secrets
from collections.abc import Mapping, Sequence
from pathlib import Path

from geoprimer._files import write_whole
from geoprimer._names import first_few, words
from geoprimer.assignments import keys, sheets
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Problem
from geoprimer.formats.rosters import Student

KEY, SHEETS = "key.json", "sheets"


def assign(
    students: Sequence[Student], problems: Sequence[Problem], seed: str | None, folder: Path, notes: list[str]
) -> int:
    """Write the key, and the sheets that are not there yet. Returns how many those are.

    A student's numbers depend on the seed, the student and the problem, and not on the rest of the class or the sheet.
    """
    key = _key_of(folder, {problem.label: problem.title for problem in problems}, seed)
    by_code = {Dice(key.seed, "sheet", student.identity, *key.problems).word(): student for student in students}
    _check_is_the_same_class(by_code, key, folder, notes)

    files = {}
    for code, student in by_code.items():
        tasks = {problem: problem.task(Dice(key.seed, problem.label, student.identity)) for problem in problems}
        given = {p.label: {name: item.value for name, item in task.given.items()} for p, task in tasks.items()}
        asked = {p.label: dict(task.asked) for p, task in tasks.items()}
        entry = key.entries.setdefault(code, keys.Entry(student, sheets.file_name(student, code), given, asked))
        if entry.given != given:
            raise ValueError(f"the problems in {folder / KEY} are those of another edition; name a new folder")
        entry.student = student
        files[folder / SHEETS / entry.file] = sheets.notebook(student, code, tasks)

    try:
        (folder / SHEETS).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(f"cannot make the folder {folder / SHEETS}: {error.strerror}") from None
    write_whole(folder / KEY, key.as_json(), mode=0o600)  # first, so that no sheet is without one
    new = [path for path in files if not os.path.lexists(path)]
    for path in new:
        write_whole(path, files[path])
    return len(new)


def _key_of(folder: Path, problems: dict[str, str], seed: str | None) -> keys.Key:
    if seed is not None and not seed.strip():
        raise ValueError("the seed is empty; leave --seed out to get a random one")
    if os.path.lexists(folder) and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the sheets")
    if not os.path.lexists(folder / KEY):
        return keys.Key(seed or secrets.token_hex(16), problems, {})
    key = keys.read(folder / KEY)
    if list(key.problems) != list(problems):
        raise ValueError(f"{folder} has the sheets of the problems {', '.join(key.problems)}; name a new folder")
    if seed not in (None, key.seed):
        raise ValueError(f"the sheets in {folder} have another seed; leave --seed out, or name a new folder")
    return key


def _check_is_the_same_class(students: Mapping[str, Student], key: keys.Key, folder: Path, notes: list[str]) -> None:
    """Sheets may be out. None must change its owner, and nobody must get a second one."""
    there = {path.stem[-8:] for path in (folder / SHEETS).glob("*.ipynb")}
    if there and not key.entries and not there & {code[:8] for code in students}:
        cure = "put it back, give their --seed and --chapters, or name a new folder"
        raise ValueError(f"{folder} has other sheets, and no {KEY}; {cure}")

    before = {code: entry.student for code, entry in key.entries.items()}
    changed = {code: old for code, old in before.items() if students.get(code) != old}
    newcomers = {words(student.name): student for code, student in students.items() if before.get(code) != student}
    cure = f"Make the roster agree with {folder / KEY}, or name a new folder"
    for code, old in changed.items():
        if (moved := newcomers.get(words(old.name))) and moved != students.get(code):
            raise ValueError(f"{old.name} has a sheet as {old.id!r}, and would get another as {moved.id!r}. {cure}")
        if code in students and not words(old.name) & words(students[code].name):
            raise ValueError(f"the sheet of {old.id!r} is {old.name}'s, and would go to {students[code].name}. {cure}")
    if renamed := [f"{old.name} is now {students[code].name}" for code, old in changed.items() if code in students]:
        notes.append(f"With the same sheet: {first_few(renamed, 5)}.")
    if left := [old.name for code, old in changed.items() if code not in students]:
        notes.append(
            f"No longer on the roster, but kept in the key, since their sheets may be out: {first_few(left, 5)}."
        )
