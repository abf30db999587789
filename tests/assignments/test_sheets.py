"""`geoprimer assign`."""

import csv
import io
import json
from pathlib import Path

import nbformat
import openpyxl
import pytest
from markdown_it import MarkdownIt

from geoprimer.cli import main
from tests.assignments.sitting import ROSTER, SEED, Sheet, assign, key, mark


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_the_same_roster_and_seed_give_the_same_sheets_and_another_seed_others():
    assert assign() == assign(output="again") == assign(seed=SEED + "!", output="other") == 0
    assert files("week") == files("again") and len(files("week")) == 4
    givens = [json.dumps(sheet["given"]) for folder in ("week", "other") for sheet in key(folder)["sheets"].values()]
    assert len(set(givens)) == 6


def test_a_students_numbers_depend_on_neither_the_class_nor_the_other_problems():
    assign()
    assign("Student ID;Surname;First name\n010;Eze;Di\n008;Li-Wong;Bo\n", chapters="1-2", output="other")
    assert Sheet("008").right() == Sheet("008", "other").right()


def test_a_sheet_of_every_problem_is_a_valid_notebook_with_no_answer_and_no_seed():
    assign("name,id\nAda,1\n", chapters="1-17")
    sheet = Sheet("1")
    text = sheet.path.read_text(encoding="utf-8")
    nbformat.validate(sheet.notebook)
    assert sheet.notebook["metadata"]["geoprimer"]["format"] == key()["format"] == 1
    assert len(key()["problems"]) == text.count("## Problem") >= 34 and SEED not in text
    answers = [repr(abs(answer)) for label in key()["problems"] for answer in sheet.right(label).values()]
    assert [answer for answer in answers if len(answer) > 9 and answer[:9] in text] == []
    assert Path("week/key.json").stat().st_mode & 0o077 == 0


def test_a_latecomer_gets_a_sheet_and_nothing_that_was_changed_is_lost(capsys):
    assign(seed=None)
    Sheet("007").path.write_text("worked on")
    edited = key()
    for asked in edited["problems"]["2a"]["asked"].values():
        asked["tolerance"] = 99
    Path("week/key.json").write_text(json.dumps(edited))
    before = files("week/sheets")

    assert assign(ROSTER.replace("Cy Diaz,009", "Di Eze,010").replace("Li", "Lee"), seed=None) == 0
    assert files("week/sheets").items() > before.items() and len(files("week/sheets")) == 4
    assert key()["problems"] == edited["problems"] and Sheet("008").entry["name"] == "Bo Lee"
    assert "kept in the key, since their sheets may be out: Cy Diaz" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": "another seed altogether"}, "another seed"),
        ({"seed": " "}, "the seed is empty"),
        ({"chapters": "3"}, "has the sheets of the problems 2a"),
        ({"chapters": "18"}, "cannot take '18'"),
        ({"chapters": "2z"}, "cannot take '2z'"),
        ({"chapters": "5-2"}, "runs backwards"),
        ({"chapters": ","}, "names no chapter"),
        ({"output": "roster.csv"}, "is a file"),
        ({"roster": "name\nAda\nADA\n"}, "line 3: 'ADA' stands in line 2 too"),
        ({"roster": ROSTER.replace("007", "7")}, "Ada Ölander has a sheet as '007', and would get another as '7'"),
        ({"roster": "name,id\nAl Li,008\nBo Li,009\n"}, "Bo Li has a sheet as '008'"),
        ({"roster": "name,id\nZed,007\n"}, "is Ada Ölander's, and would go to Zed"),
        ({"output": "roster.csv/x"}, "cannot make the folder"),
    ],
)
def test_what_will_not_do_is_refused_and_changes_nothing(change, message, capsys):
    assign()
    before = files("week")
    assert assign(**change) == 2
    assert message in capsys.readouterr().err and files("week") == before


def test_sheets_whose_key_is_lost_get_it_back_from_their_seed_alone(capsys):
    assign()
    before = files("week")
    Path("week/key.json").unlink()
    assert assign(seed=None) == assign(seed=SEED + "?") == 2 and "and no key.json" in capsys.readouterr().err
    assert assign() == 0 and files("week") == before


@pytest.mark.parametrize(
    ("words", "labels"), [(["1", "03"], "1a 1b 3a 3b"), (["9B – 10a,"], "9b 10a"), (["17;1a..2a"], "1a 1b 2a 17a 17b")]
)
def test_chapters_and_single_problems_are_picked(words, labels, capsys):
    assert main(["assign", "--list", "--chapters", *words]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == labels.split()


def test_the_roster_may_stand_last():
    Path("roster.csv").write_text(ROSTER, encoding="utf-8")
    assert main(["assign", "--chapters", "2a", "3", "roster.csv"]) == 0
    assert list(key("assignment")["problems"]) == ["2a", "3a", "3b"]


NAMES = [
    "../../up",
    "C:\\CON",
    "NUL",
    "=1+1",
    '@SUM(1,"2")',
    "-rf",
    "<img src=x onerror=alert(1)>",
    "[a](b) *c* $d$ `e` {eval}`f`",
    '"""; import os #',
    "www.example.org",
    "March 3",
    "李 明",
    "प्रिया",
    "O'Neil-Smith, Jr.",
    "???",
    "é" * 300,
]


def test_a_name_stays_text_in_a_file_name_a_notebook_and_a_spreadsheet():
    writer = csv.writer(roster := io.StringIO())
    writer.writerows([("name", "id"), *((name, number) for number, name in enumerate(NAMES, start=1))])
    assert assign(roster.getvalue()) == 0
    written = [path for path in Path().rglob("*.ipynb")]
    assert len(written) == len(NAMES) and {path.parent for path in written} == {Path("week/sheets")}
    assert all(len(path.name.encode()) < 200 and path.name[0].isalnum() for path in written)
    assert not set('<>:"/\\|?* ') & set("".join(path.name for path in written))
    assert Sheet("13").path.name.startswith("प्रिया-13-")

    for number, name in enumerate(NAMES, start=1):
        cells = Sheet(str(number)).notebook["cells"]
        (line,) = MarkdownIt().parseInline("".join(cells[0]["source"]).splitlines()[2])
        assert {token.type for token in line.children} <= {"text", "code_inline"}
        assert "".join(token.content for token in line.children) == f"For {name} ({number})"
        assert not any(name in "".join(cell["source"]) for cell in cells[1:])

    rows = mark("week/sheets")[1]
    assert [rows[number]["name"] for number in ("4", "6", "11", "12")] == ['="=1+1"', '="-rf"', '="March 3"', "李 明"]
    assert main(["mark", "week", "week/sheets", "-o", "marks.xlsx"]) == 0
    column = list(openpyxl.load_workbook("marks.xlsx").active["A"])[1:]
    assert [(cell.value, cell.data_type) for cell in column] == [(name, "s") for name in NAMES]
