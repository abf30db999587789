"""Setting the sheets of a class, in a new folder or for latecomers to an old one."""

from __future__ import annotations

import json
import os
import secrets
from collections.abc import Sequence
from pathlib import Path

from geoprimer._files import write_whole
from geoprimer._names import first_few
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
    files, left = {}, dict(key.entries)
    for student in students:
        code = Dice(key.seed, "sheet", student.identity, *key.problems).word()
        tasks = {problem: problem.task(Dice(key.seed, problem.label, student.identity)) for problem in problems}
        given = {p.label: {name: item.value for name, item in task.given.items()} for p, task in tasks.items()}
        asked = {p.label: dict(task.asked) for p, task in tasks.items()}
        if earlier := left.pop(code, None):
            if earlier.given != json.loads(json.dumps(given)):
                raise ValueError(f"the problems in {folder / KEY} are those of another edition; name a new folder")
            asked = earlier.asked  # the lecturer may have changed a tolerance
        key.entries[code] = entry = keys.Entry(student, sheets.file_name(student, code), given, asked)
        files[folder / SHEETS / entry.file] = sheets.notebook(student, code, tasks)
    if left:
        names = first_few([entry.student.name for entry in left.values()], 5)
        notes.append(f"No longer on the roster, but kept in the key, since their sheets may be out: {names}.")

    (folder / SHEETS).mkdir(parents=True, exist_ok=True)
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
        if seed is None and any((folder / SHEETS).glob("*.ipynb")):
            raise ValueError(f"{folder} has sheets, but no {KEY}; put it back, give their --seed, or name a new folder")
        return keys.Key(seed or secrets.token_hex(16), problems, {})
    key = keys.read(folder / KEY)
    if list(key.problems) != list(problems):
        raise ValueError(f"{folder} has the sheets of the problems {', '.join(key.problems)}; name a new folder")
    if seed not in (None, key.seed):
        raise ValueError(f"the sheets in {folder} have another seed; leave --seed out, or name a new folder")
    return key
