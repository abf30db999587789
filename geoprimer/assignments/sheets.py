"""A student's notebook. It is the sheet of problems, and with its answers filled in it is what is handed in."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterator, Mapping
from inspect import cleandoc
from typing import Any

import numpy as np

from geoprimer.assignments.problems import Asked, Given, Problem, Task
from geoprimer.formats.rosters import Student

FORMAT = 1
# The code stands in the text as well as in the metadata, which some editors drop.
STAMP = re.compile(r"Sheet `([0-9a-f]{16})`, format (\d{1,9})\.")

_INSTRUCTIONS = """\
The numbers on this sheet are yours alone. They stand in the cell under each problem, by the names that its text uses.
Work in as many cells as you like, with the library or with functions that you copy from the chapters.

1. Each problem ends with a call of `hand_in`. Replace each `None` with a number, or a variable that holds it.
   Leave `None` for what you have not solved: a call that fails hands in nothing.
2. Restart the kernel and run all cells, since the problems share some names. Check the numbers that `hand_in` prints.
   These are what is marked, at one point each.
3. Save the notebook, and hand in this file."""
_IMPORTS = "import numpy as np\n\nimport geoprimer as gp\nfrom geoprimer.teaching import hand_in"


def file_name(student: Student, code: str) -> str:
    """Letters and digits of any script. With the code it is unique, and no name that Windows reserves."""
    words = []
    for text, most in ((student.name, 100), (student.id * (student.id != student.name), 60)):
        kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
        words += kept.encode()[:most].decode(errors="ignore").split()
    return "-".join([*words, code[:8]]) + ".ipynb"


def notebook(student: Student, code: str, tasks: Mapping[Problem, Task]) -> bytes:
    """The same bytes for the same arguments."""
    chapters = list(dict.fromkeys(problem.chapter for problem in tasks))
    is_run = len(chapters) == chapters[-1] - chapters[0] + 1 > 2
    listed = f"{chapters[0]} to {chapters[-1]}" if is_run else ", ".join(map(str, chapters))
    title = f"# Problems on chapter{'s' * (len(chapters) > 1)} {listed}"
    whose = _as_text(student.name) + (f" ({_as_text(student.id)})" if student.id not in ("", student.name) else "")
    head = f"{title}\n\nFor {whose}\n\n{_INSTRUCTIONS}\n\nSheet `{code}`, format {FORMAT}. Leave this line as it is."
    sources = [("markdown", head), ("code", _IMPORTS), *(cell for pair in tasks.items() for cell in _cells(*pair))]
    cells: list[dict[str, Any]] = [
        {"cell_type": kind, "id": f"cell-{number}", "metadata": {}, "source": source.splitlines(keepends=True)}
        | ({"execution_count": None, "outputs": []} if kind == "code" else {})
        for number, (kind, source) in enumerate(sources)
    ]
    metadata = {
        "geoprimer": {"format": FORMAT, "sheet": code},
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    content = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"


def _as_text(name: str) -> str:
    """In Markdown. Only between backticks is nothing read as a link, a tag or a formula."""
    if re.fullmatch(r"(?:[^\W_]|[ ,'’]|-(?!-)|\.(?![\w.]))+", name):
        return name
    fence = "`" * (1 + max(map(len, re.findall("`+", name)), default=0))
    return f"{fence} {name} {fence}"


def _cells(problem: Problem, task: Task) -> Iterator[tuple[str, str]]:
    rows = "\n".join(f"| `{name}` | {asked.meaning} | {_within(asked)} |" for name, asked in task.asked.items())
    table = f"| find | which is | to within |\n| :-- | :-- | :-- |\n{rows}"
    yield "markdown", f"## Problem {problem.label}: {problem.title}\n\n{cleandoc(task.text).strip()}\n\n{table}"
    yield "code", "\n".join(assignment(name, given) for name, given in task.given.items())
    yield "code", "# Your work.\n"
    slots = "".join(f"    {name}=None,{f'  # {a.unit}' if a.unit else ''}\n" for name, a in task.asked.items())
    yield "code", f'hand_in(\n    "{problem.label}",\n{slots})'


def _within(asked: Asked) -> str:
    return f"{np.format_float_positional(asked.tolerance, trim='-')}{' ' * (asked.unit[:1] not in '°′″')}{asked.unit}"


def assignment(name: str, given: Given) -> str:
    """A line of code. A table gets a line for each row, and a long list is wrapped."""
    items = given.value if isinstance(given.value, list) else []
    texts = [json.dumps(item, ensure_ascii=False) for item in items]
    is_table = any(isinstance(item, list) for item in items)
    line = f"{name} = {json.dumps(given.value, ensure_ascii=False)}  # {given.meaning}"
    if not items or (len(line) <= 88 and not is_table):
        return line
    count = 1 if is_table else max(1, 82 // (2 + max(map(len, texts))))
    lines = [f"    {', '.join(texts[start : start + count])}," for start in range(0, len(texts), count)]
    return "\n".join([f"{name} = [  # {given.meaning}", *lines, "]"])
