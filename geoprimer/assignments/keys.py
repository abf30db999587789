"""The lecturer's key: the seed, and every student's numbers and answers. Marking needs nothing else."""

from __future__ import annotations

import json
import math
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from geoprimer.assignments.problems import Asked
from geoprimer.formats.rosters import Student

KIND, FORMAT = "geoprimer key", 1


@dataclass
class Entry:
    """One student's sheet. `given` and `asked` go by a problem's label, and then by the name of a variable."""

    student: Student
    file: str
    given: dict[str, dict[str, Any]]
    asked: dict[str, dict[str, Asked]]


@dataclass
class Key:
    """The titles of the problems by their labels, and the entries by the codes of their sheets."""

    seed: str
    problems: dict[str, str]
    entries: dict[str, Entry]

    def as_json(self) -> bytes:
        sheets = {
            code: entry.student._asdict()
            | {"file": entry.file, "given": entry.given}
            | {"asked": {label: {n: _fields(a) for n, a in asked.items()} for label, asked in entry.asked.items()}}
            for code, entry in self.entries.items()
        }
        content = {"kind": KIND, "format": FORMAT, "seed": self.seed, "problems": self.problems, "sheets": sheets}
        return json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False).encode() + b"\n"


def read(path: Path) -> Key:
    """A key of this format or an older one, which the lecturer may have edited."""
    if not path.is_file():
        raise ValueError(f"there is no key {str(path)!r}; `geoprimer assign` writes it, as key.json")
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is no key, or a damaged one: {error}") from None
    if not isinstance(content, dict) or content.get("kind") != KIND:
        raise ValueError(f"{path} is no key; name the key.json that `geoprimer assign` wrote")
    place = "its heading"
    try:
        if content["format"] > FORMAT:
            raise OSError(f"{path} has format {content['format']}, and was written by a newer geoprimer: upgrade")
        key = Key(_text(content["seed"]), {label: _text(title) for label, title in content["problems"].items()}, {})
        for code, sheet in content["sheets"].items():
            place = f"the sheet {code}"
            asked = {label: {n: _asked(a) for n, a in sheet["asked"][label].items()} for label in key.problems}
            student = Student(_text(sheet["name"]), _text(sheet["id"]))
            key.entries[code] = Entry(student, _text(sheet["file"]), dict(sheet["given"]), asked)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ValueError(f"{path} is damaged in {place}: {cause}") from None
    return key


def _fields(asked: Asked) -> dict[str, Any]:
    """With some students' numbers a mistake may give no result at all."""
    return asdict(asked) | {"mistakes": {hint: wrong for hint, wrong in asked.mistakes.items() if math.isfinite(wrong)}}


def _asked(fields: dict[str, Any]) -> Asked:
    answer, tolerance, period = (_number(fields[name]) for name in ("answer", "tolerance", "period"))
    if tolerance < 0:
        raise ValueError("a tolerance is negative")
    mistakes = {hint: _number(wrong) for hint, wrong in fields["mistakes"].items()}
    return Asked(_text(fields["meaning"]), answer, tolerance, _text(fields["unit"]), mistakes, period)


def _number(value: Any) -> float:
    if type(value) not in (int, float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is not a number")
    return value


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{value!r} is not a text in quotes")
    return value
