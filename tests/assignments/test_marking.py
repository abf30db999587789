"""`geoprimer mark`: from a roster to sheets, to answers right and wrong, to marks."""

import json
import os
import shutil
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from geoprimer.cli import main
from tests.assignments.sitting import Sheet, assign, key, mark

# A student's own solution of problem 2a, with another library.
WORK = """
from geographiclib.geodesic import Geodesic
from scipy.optimize import brentq

earth = Geodesic(6378137, 1 / 298.257222101)
e = np.sqrt(earth.f * (2 - earth.f))
s = np.sin(np.radians(lat))
east = lon + np.degrees(width * np.sqrt(1 - (e * s) ** 2) / earth.a / np.cos(np.radians(lat)))
north = earth.Direct(lat, 0, 0, length)["lat2"]
q = lambda lat: (s := np.sin(np.radians(lat))) / (1 - (e * s) ** 2) + np.arctanh(e * s) / e
border = brentq(lambda b: (q(b) - q(lat)) / (q(north) - q(lat)) - share / 100, lat, north)
"""


def work_and_run(sheet, work):
    sheet.notebook["cells"][-2]["source"] = work
    sheet.fill({"lon_east": "east", "lat_north": "np.array([north])", "lat_border": "border"})
    notebook = nbformat.reads(json.dumps(sheet.notebook), as_version=4)
    sheet.notebook = json.loads(nbformat.writes(NotebookClient(notebook).execute()))
    return sheet


def test_from_roster_to_marks(capsys):
    assert assign("name,id\nAda,1\nBo,2\nCy,3\nDi,4\nEd,5\nFay,6\n") == 0
    work_and_run(Sheet("1"), WORK).hand_in("ada_12345_final.ipynb")
    work_and_run(Sheet("2"), WORK + "border = lat + share / 100 * (north - lat); north = -north").hand_in("b/o.ipynb")
    Sheet("3").fill(Sheet("1").right()).hand_in("copied.ipynb")
    cut = Sheet("4").fill(Sheet("4").right()).hand_in(Sheet("4").path.name)
    cut.write_bytes(cut.read_bytes()[:-300])
    Sheet("6").hand_in("blank.ipynb")
    Path("in/notes.pdf").write_bytes(b"%PDF-1.4 \xff")

    status, rows = mark()
    assert [(row["name"], row["problem 2a"], row["total"], row["out of"], row["status"]) for row in rows.values()] == [
        ("Ada", "3", "3", "3", "marked"),
        ("Bo", "1", "1", "3", "marked"),
        ("Cy", "0", "0", "3", "marked"),
        ("Di", "", "", "3", "unreadable"),
        ("Ed", "", "", "3", "missing"),
        ("Fay", "0", "0", "3", "marked"),
    ]
    assert rows["1"]["remarks"] == "" and "fit the sheet of Ada" in rows["3"]["to check"]
    assert "not the sign" in rows["2"]["remarks"] and "share out its area" in rows["2"]["remarks"]
    said = capsys.readouterr()
    assert status == 1 and "notes.pdf: this is not a notebook" in said.err and "cut short" in said.err
    assert "Marked 4 of 6" in said.out and "missing" in said.out


@pytest.fixture
def sheet():
    assign()
    return Sheet("007")


@pytest.mark.parametrize(
    ("typed", "printed", "points", "remark"),
    [
        ("{x}", None, 1, ""),
        ("{x}", "2a lon_east = 1.0\n", 1, ""),  # typed after the last run
        ("1.0", "2a lon_east = {x}\n", 0, "1 for"),
        ("{turned}", None, 1, ""),
        ("{within}", None, 1, ""),
        ("{beyond}", None, 0, "It is close"),
        ("east", "2a lon_east = {x}\r\n", 1, ""),
        ("east", None, 0, "saved with no output"),
        ("east", "so: 2A lon_east = {x}\n", 1, ""),
        ("east", "2a lon_east: no answer yet\n", 0, "2a: no answer"),
        ("None", "2a lon_east = {x}\n", 0, "no answer"),
        ("'{x}'", None, 1, ""),
        ("'12,5'", None, 0, "not one finite number"),
        ("1, lon_west=2", None, 0, "not asked for: 2a lon_west"),
        ("(", "2a lon_east = {x}\n", 1, "What it printed before counts"),
        ("True", None, 0, "not one finite number"),
        ("1e999", None, 0, "not one finite number"),
        ("9" * 400, None, 0, "not one finite number"),
        ("1e308", None, 0, "1e+308 for"),
        ("east", "2a lon_east = not one finite number\n", 0, "not one finite number"),
        ("12,5", None, 0, "not valid Python"),
        ("(" * 5000, None, 0, "not valid Python"),
        ("-" * 50_000 + "1", None, 0, "not valid Python"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_counts_as_an_answer(sheet, typed, printed, points, remark):
    x = sheet.right()["lon_east"]
    values = {"x": x, "turned": x + 360, "within": x - 0.99e-5, "beyond": x + 1.01e-5}
    sheet.fill({"lon_east": typed.format(**values)}, printed=printed and printed.format(**values)).hand_in("a.ipynb")
    status, rows = mark()
    assert (status, rows["007"]["total"]) == (0, str(points)) and remark in rows["007"]["to check"] + rows["007"][
        "remarks"
    ]


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ('hand_in("2a", lon_east=1)\nhand_in("2a", lon_east=x)', "2a lon_east = 1.0\n2a lon_east = {x}\n"),
        ('hand_in("2a", lon_east=x)\nhand_in("2a", lon_east=None)', "2a lon_east = {x}\n2a lon_east: no answer yet\n"),
        ('hand_in("2a", lon_east={x})\nhand_in("2a", lon_east=None)', ""),
        ('try: hand_in("2a", lon_east=x)\nexcept NameError: hand_in("2a", lon_east=0)', "2a lon_east = {x}\n"),
        ('if True:\n    hand_in("2a", lon_east=1)\nhand_in("2a", lon_east={x})', ""),
        ('hand_in("2a", **results)', "2a lon_east = {x}\n"),
        (' hand_in?\n if 1:\n  !ls\n %time hand_in("2A", lon_east={x})', ""),
    ],
)
def test_the_last_call_that_gives_an_answer_counts(sheet, source, printed):
    x = sheet.right()["lon_east"]
    sheet.fill({}, printed=printed.format(x=x)).cell()["source"] = source.format(x=x)
    sheet.hand_in("a.ipynb")
    row = mark()[1]["007"]
    assert (row["total"], row["to check"]) == ("1", "")


def test_the_name_of_a_file_tells_whose_it_should_be(sheet, capsys):
    sheet.fill(sheet.right()).hand_in("Bo Li_123_submission/homework.ipynb")
    Path("in/diaz_cy.pdf").write_text("%PDF")
    rows = mark()[1]
    assert [row["status"] for row in rows.values()] == ["marked", "missing", "unreadable"]
    assert "is named for Bo Li, but is Ada Ölander's" in rows["007"]["to check"] == rows["008"]["to check"]
    assert "marked, to check" in capsys.readouterr().out


def test_no_code_is_run(sheet):
    sheet.notebook["cells"][-2]["source"] = "open('ran', 'w')"
    sheet.fill(sheet.right() | {"lon_east": "open('ran', 'w').write('x')"}).hand_in("a.ipynb")
    assert mark()[1]["007"]["total"] == "2" and not Path("ran").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_notebook_is_known_without_its_name_its_metadata_or_its_encoding(sheet, encoding):
    sheet.fill(sheet.right()).notebook["metadata"] = {}
    sheet.cell()["source"] = "%time 1\n!ls\n" + sheet.cell()["source"]
    sheet.hand_in("upload.txt", encoding)
    assert mark()[1]["007"]["total"] == "3"


def test_a_zip_is_read_and_older_states_and_blank_copies_are_passed_over(sheet):
    sheet.fill({"lon_east": 1}).hand_in(".ipynb_checkpoints/a-checkpoint.ipynb")
    Sheet("007").fill(sheet.right()).hand_in("Ada/a.ipynb")
    Path("in/__MACOSX").mkdir()
    Path("in/__MACOSX/a").write_text("x")
    for places in (["in"], [shutil.make_archive("download", "zip", "in"), "week"]):
        status, rows = mark(*places)
        assert (status, rows["007"]["total"]) == (0, "3")


def test_two_files_that_disagree_are_left_to_the_lecturer(sheet):
    sheet.fill(sheet.right()).hand_in("a.ipynb")
    sheet.hand_in("b.ipynb")
    assert mark()[1]["007"]["total"] == "3"
    Sheet("007").fill({"lon_east": 1}).hand_in("c.ipynb")
    status, rows = mark()
    assert (status, rows["007"]["status"], rows["007"]["total"]) == (1, "several files", "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "the file is empty"),
        ("[]", "not a notebook"),
        ("{}", "a damaged one"),
        ('{"cells": [1]}', "a damaged one"),
        ('{"a":' * 100_000, "a damaged one"),
        ('{"cells": []}', "no problem sheet"),
        ('{"cells": [], "metadata": {"geoprimer": {"format": 1, "sheet": "0"}}}', "not in the key"),
        ('{"cells": [], "metadata": {"geoprimer": {"format": 2, "sheet": "0"}}}', "a newer geoprimer"),
    ],
    ids=lambda value: value[:20],
)
def test_a_file_that_is_no_sheet_is_reported_and_the_rest_are_marked(sheet, content, cause, capsys):
    sheet.fill(sheet.right()).hand_in("z.ipynb")
    Path("in/a\x1b[2J.ipynb").write_text(content)
    status, rows = mark()
    assert (status, rows["007"]["total"]) == (1, "3")
    said = capsys.readouterr().err
    assert "a?[2J.ipynb: " in said and cause in said


def test_what_cannot_be_opened_is_reported(sheet, capsys):
    sheet.fill(sheet.right()).hand_in("z.ipynb")
    os.mkfifo("in/pipe")
    Path("in/loop").symlink_to(".")
    Path("in/bad.zip").write_text("x")
    with zipfile.ZipFile("in/outer.zip", "w") as archive:
        archive.writestr("inner.zip", "x")
    assert mark("in", "absent.ipynb")[1]["007"]["total"] == "3"
    said = capsys.readouterr().err
    assert all(f"{name}: " in said for name in ("pipe", "loop", "bad.zip", "inner.zip", "absent.ipynb"))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "a newer geoprimer"),
        ('"geoprimer key"', '"other"', "is no key"),
        ('"tolerance": 1e-05', '"tolerance": "1 mm"', "'1 mm' is not a number"),
        ('"tolerance": 1e-05', '"tolerance": 0,5', "a damaged one"),
        ('"right"', '"reply"', "'right' is missing"),
    ],
)
def test_a_key_that_will_not_do_is_refused(sheet, old, new, cause, capsys):
    Path("week/key.json").write_text(json.dumps(key()).replace(old, new, 1))
    assert main(["mark", "week/key.json", "week/sheets"]) == 2
    assert cause in capsys.readouterr().err and not Path("marks.csv").exists()


def test_a_table_of_marks_is_not_overwritten_unasked(sheet, capsys):
    Path("marks.csv").write_text("mine")
    assert main(["mark", "week/key.json", "week/sheets"]) == 2
    assert "--overwrite" in capsys.readouterr().err and Path("marks.csv").read_text() == "mine"


def test_a_key_and_a_sheet_of_format_1_are_marked():
    """These two files stay as they are: every later release must read them."""
    stored = Path(__file__).with_name("format1")
    row = mark(str(stored / "answers.json"), folder=stored)[1]["007"]
    assert (row["name"], row["total"], row["out of"]) == ("Ada Ölander", "2", "3")
