"""The lecturer's key: the seed, and every student's numbers and answers. Marking needs nothing else."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from geoprimer.assignments.problems import Asked
from geoprimer.formats.rosters import Student

KIND, FORMAT = "geoprimer key", 1

_SHARED = ("meaning", "unit", "tolerance", "period")  # they stand once, so that a lecturer can change them for all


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
        """The tolerances are those of the first entry."""
        first = next(iter(self.entries.values())).asked
        problems = {
            label: {"title": title, "asked": {n: {f: getattr(a, f) for f in _SHARED} for n, a in first[label].items()}}
            for label, title in self.problems.items()
        }
        sheets = {
            code: entry.student._asdict()
            | {"file": entry.file, "given": entry.given}
            | {"answers": {label: {n: _own(a) for n, a in asked.items()} for label, asked in entry.asked.items()}}
            for code, entry in self.entries.items()
        }
        content = {"kind": KIND, "format": FORMAT, "seed": self.seed, "problems": problems, "sheets": sheets}
        return json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False).encode() + b"\n"


def _own(asked: Asked) -> dict[str, Any]:
    """With some students' numbers a mistake may give no result at all."""
    return {"right": asked.answer, "mistakes": {hint: x for hint, x in asked.mistakes.items() if math.isfinite(x)}}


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
    if isinstance(content.get("format"), int) and content["format"] > FORMAT:
        raise ValueError(f"{path} has format {content['format']}, and was written by a newer geoprimer: upgrade")
    place = "its heading"
    try:
        _number(content["format"])
        problems = content["problems"]
        key = Key(_text(content["seed"]), {label: _text(problem["title"]) for label, problem in problems.items()}, {})
        for code, sheet in content["sheets"].items():
            asked = {}
            for label, problem in problems.items():
                place = f"problem {label}, or its answers for the sheet {code}"
                asked[label] = {n: _asked(shared, sheet["answers"][label][n]) for n, shared in problem["asked"].items()}
            place = f"the sheet {code}"
            student = Student(_text(sheet["name"]), _text(sheet["id"]))
            key.entries[code] = Entry(student, Path(_text(sheet["file"])).name, dict(sheet["given"]), asked)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ValueError(f"{path} is damaged in {place}: {cause}") from None
    return key


def _asked(shared: dict[str, Any], own: dict[str, Any]) -> Asked:
    answer, tolerance, period = map(_number, (own["right"], shared["tolerance"], shared["period"]))
    if tolerance < 0:
        raise ValueError("a tolerance is negative")
    mistakes = {hint: _number(wrong) for hint, wrong in own["mistakes"].items()}
    return Asked(_text(shared["meaning"]), answer, tolerance, _text(shared["unit"]), mistakes, period)


def _number(value: Any) -> float:
    if type(value) not in (int, float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is not a number")
    return value


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{value!r} is not a text in quotes")
    return value
