"""Reading the answers in a notebook, without running it.

A number that is typed into `hand_in` counts as typed. Of anything else, what `hand_in` printed counts, as it was saved.
"""

from __future__ import annotations

import ast
import json
import math
import re
import textwrap
import warnings
from collections.abc import Container
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from geoprimer.assignments import sheets
from geoprimer.teaching.exercises import NO_ANSWER, NO_NUMBER

Question: TypeAlias = tuple[str, str]  # the label of a problem, and the name of a variable

_PRINTED = re.compile(rf"\b(\d+[a-zA-Z]) (\w+)(?: = (-?\d[-+\d.e]*|{NO_NUMBER})|: {NO_ANSWER})\r?$", re.MULTILINE)
_CALL = re.compile(r"""hand_in\(\s*["'](\d+[a-zA-Z])["']""")
_IPYTHON = re.compile(r"^([ \t]*)(?:%+time[ \t]+|(%+[a-z].*|![^=].*|\??[\w.]+\?+[ \t]*$))", re.MULTILINE)
_LONGEST_CELL = 100_000  # characters. Python's parser can run out of memory on a text that is made for it.
_COMPUTED = object()


@dataclass
class Paper:
    """What was handed in. An answer that is no number is NaN. `doubts` are what the lecturer should look into."""

    code: str
    answers: dict[Question, float] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)


def read(data: bytes, codes: Container[str]) -> Paper:
    """Raises ``ValueError``, with the cause, for anything but a sheet that has one of these codes."""
    if not data.strip():
        raise ValueError("the file is empty")
    text = data.decode(json.detect_encoding(data), "replace")
    if not text.lstrip().startswith("{"):
        raise ValueError("this is not a notebook")
    try:
        notebook = json.loads(text)
        cells = [(cell["cell_type"], "".join(cell["source"]), _printed(cell)) for cell in notebook["cells"]]
        stamps = [(code, int(format)) for _, source, _ in cells for code, format in sheets.STAMP.findall(source)]
        if stamp := notebook.get("metadata", {}).get("geoprimer"):
            stamps.append((str(stamp["sheet"]), int(stamp["format"])))
    except json.JSONDecodeError as error:
        raise ValueError(f"the notebook is damaged or cut short, in line {error.lineno}") from None
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        raise ValueError("this is not a notebook, or a damaged one") from None
    if not stamps:
        raise ValueError("this notebook is no problem sheet, or the line with its code was deleted")
    if (newest := max(format for _, format in stamps)) > sheets.FORMAT:
        raise ValueError(f"the sheet has format {newest}, and was written by a newer geoprimer: upgrade")
    if not (found := list(dict.fromkeys(code for code, _ in stamps if code in codes))):
        raise ValueError("this sheet is not in the key, and may be of another week")

    paper = Paper(found[0], doubts=["The notebook has the code of another student's sheet too."] * (len(found) > 1))
    for kind, source, printed in cells:
        if kind == "code":
            _read_cell(source, printed, paper)
        else:
            paper.doubts += (f"Problem {label}: a call stands in a cell of text." for label in _CALL.findall(source))
    return paper


def _printed(cell: Any) -> str:
    return "".join("".join(out["text"]) for out in cell.get("outputs") or [] if out.get("output_type") == "stream")


def _read_cell(source: str, output: str, paper: Paper) -> None:
    lines = [((label.lower(), name), text) for label, name, text in _PRINTED.findall(output)]
    found = {question: _number(text) for question, text in lines if text}
    try:
        arguments = _arguments(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        arguments = {}
        for label in dict.fromkeys(_CALL.findall(source)):
            counts = "What it printed before counts." * bool(found)
            paper.doubts.append(f"Problem {label}: its cell is not valid Python. {counts}".strip())
    for question, values in arguments.items():
        if _COMPUTED not in values:  # then the output may be older than the typing
            found.pop(question, None)
            if typed := [value for value in values if value not in (None, ...)]:
                found[question] = _number(typed[-1])
        elif question not in dict(lines):
            counts = "An earlier call counts." * (question in paper.answers)
            doubt = f"Problem {question[0]}: its cell was saved with no output, or with an error. {counts}".strip()
            paper.doubts += [doubt] * (doubt not in paper.doubts)
    paper.answers |= found


def _number(value: Any) -> float:
    try:
        return float(value) if math.isfinite(float(value)) and not isinstance(value, bool) else math.nan
    except (ValueError, TypeError, OverflowError):
        return math.nan


def _arguments(source: str) -> dict[Question, list[Any]]:
    """What the cell's calls of `hand_in` give for each question, in their order: a literal, or `_COMPUTED`."""
    if "hand_in" not in source:
        return {}
    if len(source) > _LONGEST_CELL:
        raise ValueError
    with warnings.catch_warnings(action="ignore"):  # about the student's escapes in strings
        tree = ast.parse(_IPYTHON.sub(lambda found: found[1] + "pass" * bool(found[2]), textwrap.dedent(source)))
    found: dict[Question, list[Any]] = {}
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        match call:
            case ast.Call(ast.Name("hand_in") | ast.Attribute(attr="hand_in"), [ast.Constant(str(label)), *_]):
                for keyword in call.keywords or [ast.keyword("", call)] * (len(call.args) > 1):
                    if keyword.arg is not None:
                        found.setdefault((label.lower(), keyword.arg), []).append(_literal(keyword.value))
    return found


def _literal(node: ast.expr) -> Any:
    try:
        value = ast.literal_eval(node)
    except (ValueError, TypeError, OverflowError):
        return _COMPUTED
    return value[0] if isinstance(value, list | tuple) and len(value) == 1 else value
