"""Reading the answers in a notebook, without running it.

A number that is typed into `hand_in` counts as typed. Of anything else, what `hand_in` printed counts, as it was saved.
"""

from __future__ import annotations

import ast
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

from geoprimer.assignments import sheets
from geoprimer.teaching.exercises import NO_NUMBER

# By the label of the problem and the name of the variable: a number, or why there is none.
Answers: TypeAlias = dict[tuple[str, str], float | str]

NOT_RUN = "the cell was not run, or failed, before the notebook was saved"
_PRINTED = re.compile(rf"^(\d+[a-z]) (\w+) = (-?\d[-+\d.e]*|{NO_NUMBER})\r?$", re.MULTILINE)
_LONGEST_CELL = 100_000  # characters. Python's parser can run out of memory on a text that is made for it.


class Paper(NamedTuple):
    """What was handed in. `broken` has the labels of the problems whose cell is not valid Python."""

    code: str
    answers: Answers
    broken: set[str]


def read(data: bytes) -> Paper:
    """Raises ``ValueError``, with the cause, for anything but a sheet."""
    if not data.strip():
        raise ValueError("the file is empty")
    text = data.decode(json.detect_encoding(data), "replace")
    if not text.lstrip().startswith("{"):
        raise ValueError("this is not a notebook")
    try:
        notebook = json.loads(text)
        cells = [(cell["cell_type"], _joined(cell["source"]), cell.get("outputs") or []) for cell in notebook["cells"]]
        code, format = _stamp(notebook, [source for _, source, _ in cells])
        newer = format > sheets.FORMAT
        printed = [
            "".join(_joined(output["text"]) for output in outputs if output.get("output_type") == "stream")
            for _, _, outputs in cells
        ]
    except json.JSONDecodeError as error:
        raise ValueError(f"the notebook is damaged or cut short, in line {error.lineno}") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise ValueError("this is not a notebook, or a damaged one") from None
    if not code:
        raise ValueError("this notebook is no problem sheet, or the line with its code was deleted")
    if newer:
        raise ValueError(f"the sheet has format {format}, and was written by a newer geoprimer: upgrade")

    paper = Paper(code, {}, set())
    for (kind, source, _), output in zip(cells, printed, strict=True):
        if kind == "code":
            paper.answers.update(_of_cell(source, output, paper))
    return paper


def _joined(text: str | list[str]) -> str:
    return "".join(text)


def _stamp(notebook: Any, sources: list[str]) -> tuple[str, int]:
    if stamp := notebook.get("metadata", {}).get("geoprimer"):
        return str(stamp["sheet"]), stamp["format"]
    found = next(filter(None, map(sheets.STAMP.search, sources)), None)
    return (found[1], int(found[2])) if found else ("", 0)


def _of_cell(source: str, output: str, paper: Paper) -> Answers:
    found: Answers = {(label, name): _number(text) for label, name, text in _PRINTED.findall(output)}
    for label, name, value in _arguments(source, paper.broken):
        try:
            literal = ast.literal_eval(value)
        except (ValueError, TypeError, OverflowError, RecursionError):
            if (label, name) not in paper.answers:
                found.setdefault((label, name), NOT_RUN)
            continue
        if literal is None or literal is ...:
            found.pop((label, name), None)
        elif type(literal) in (int, float):
            found[label, name] = _number(literal)
        else:
            found.setdefault((label, name), f"it is {NO_NUMBER}")
    return found


def _number(value: str | float) -> float | str:
    try:
        return float(value) if abs(float(value)) < float("inf") else f"it is {NO_NUMBER}"
    except (ValueError, OverflowError):
        return f"it is {NO_NUMBER}"


def _arguments(source: str, broken: set[str]) -> Iterator[tuple[str, str, ast.expr]]:
    """The label, the name and the expression of each answer in the cell's calls of `hand_in`."""
    if "hand_in" not in source:
        return
    try:
        if len(source) > _LONGEST_CELL:
            raise ValueError
        with warnings.catch_warnings(action="ignore"):  # about the student's escapes in strings
            tree = ast.parse(re.sub(r"(?m)^(%+[a-z]|![^=]).*", "", source))  # without IPython's own commands
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        broken.update(re.findall(r"""hand_in\(\s*["'](\d+[a-z])["']""", source))
        return
    for node in ast.walk(tree):
        match node:
            case ast.Call(ast.Name("hand_in") | ast.Attribute(attr="hand_in"), [ast.Constant(str(label))], keywords):
                yield from ((label, keyword.arg, keyword.value) for keyword in keywords if keyword.arg)
