"""Class lists, as people and their programs save them."""

import datetime
import io

import openpyxl
import pytest

from geoprimer.formats.reading import Options
from geoprimer.formats.rosters import read_roster

CLASS = [("Ada Ölander", "007"), ("Bo de Wit", "12345678901234567")]
A, B = "007", "12345678901234567"


def read(content, notes=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_roster(io.BytesIO(data), Options(**options), [] if notes is None else notes)


def workbook(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        f"name,id\nAda Ölander,{A}\nBo de Wit,{B}",
        f"sep=;\nGeodäsie 1;;\n\nNr.;Name;Vorname;Matrikel-Nr.\n1;Ölander;Ada;{A}\n;;;\n2;de Wit;Bo;{B};\n",
        f"Student #\tSurname\tFirst name\tE-mail\n{A}\tÖlander\tAda\t\n{B}\tde Wit\tBo\tb@example.org\n",
        f'# my class\n"Full name" , "Student ID (required)"\n Ada  O\u0308lander ,="{A}"\n# Cy, 9\n"Bo\nde Wit",{B}\n',
        f"| Student | ID |\n|---|---|\n| Ada Ölander | {A} |\n| Bo de Wit | {B} |\n",
        f"Student name   Student number\nAda Ölander    {A}\nBo de Wit      {B}\n",
        f'name id\n"Ada Ölander" {A}\n"Bo de Wit" {B}\n',
        f"name,id\nAda Ölander,{A}\nName,ID\nBo de Wit,{B}\n",
        f",name,id,notes\n0,Ada Ölander,{A}\n1,Bo de Wit,{B},late\n",
        f"Student,ID,SIS User ID,Section\n    Points Possible,,,\nAda Ölander,1,{A},x\nBo de Wit,2,{B},x\n",
        f"First name,Last name,ID number,Username\nAda,Ölander,,{A}\nBo,de Wit,,{B}\n",
        f"Student,ID,Quiz\n,,Manual Posting\nPoints Possible,,5\nAda Ölander,{A},\nBo de Wit,{B},\nTest Student,9,\n",
        f"OrgDefinedId,Username,Last Name,First Name\n#{A},,Ölander,Ada\n#{B},#bo,de Wit,Bo\n",
        f"Geodesy I,Autumn 2026\nFull name,First name,Matricola\nAda Ölander,Ada,{A}\nBo de Wit,Bo,{B}\n",
        f"Name,Dr Eze,Email,e@example.org\nStudent,Email (tutor),Mtknr\nAda Ölander,e,{A}\nBo de Wit,f,{B}\n",
        f"Cognome;Nome;N° étudiant\nÖlander;Ada;{A}\nde Wit;Bo;{B}\n",
        f"Student,Name\n{A},Ada Ölander\n{B},Bo de Wit\n",
        f"# name,id\nAda Ölander,{A}\nBo de Wit,{B}\n",
    ],
)
def test_the_same_class_in_many_forms(text):
    assert read(text) == CLASS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    assert read(f"name;id{end}Ada Ölander;{A}{end}Bo de Wit;{B}{end}".encode(encoding)) == CLASS


def test_a_single_column_is_not_split():
    assert read('Class of 2026, spring\nStudent name\nÖlander, Ada\n"Wit; Bo"\n') == [
        ("Ölander, Ada", ""),
        ("Wit; Bo", ""),
    ]
    assert read("email\na@example.org\n") == [("a@example.org", "a@example.org")]


def test_columns_stand_in_for_headings():
    assert read(f"{A};x;Ada Ölander\n{B};y;Bo de Wit\n", columns="id group name") == CLASS
    assert read(f"学号,姓名\n{A},Ada Ölander\n{B},Bo de Wit\n", columns="student number, name") == CLASS
    with pytest.raises(ValueError, match="3 cells for 2 headings"):
        read("Ada Li,71,x\nBo Wu,72,y\n", columns="name id")
    assert read("Ölander, Ada\nBo\n", columns="name") == [("Ölander, Ada", ""), ("Bo", "")]


def test_a_workbook():
    rows = [["Geodesy"], [], ["Name", "ID"], ["Ada Ölander", A], ["Bo de Wit", B]]
    assert read(workbook([["room", 5]], rows)) == CLASS
    assert read(workbook([["id", "name"], [1234567, "Sum,\nKa", "late"]])) == [("Sum, Ka", "1234567")]
    with pytest.raises(ValueError, match="several sheets hold students"):
        read(workbook(rows, rows))
    assert read(workbook(rows, rows[:-1]), sheet="Sheet1") == CLASS[:1]
    with pytest.raises(ValueError, match="row 2, id: a spreadsheet has made '2026-03-04'"):
        read(workbook([["id", "name"], [datetime.date(2026, 3, 4), "Ada"]]))


def test_what_is_passed_over_is_noted():
    read("Geodesy\nname,id,email\n# Cy,9,\nAda,,a@example.org\nBo,8,b@example.org\n", notes := [])
    assert notes == [
        "Passed over as titles: line 1.",
        "Passed over as comments: line 3.",
        "Students are told apart by 'email'.",
        "Not used: 'id'.",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file is empty"),
        ("name,id\n", "no students"),
        ("Ada,7\nBo,8\n", "line 1: no line names the columns"),
        ("name,id\nAda,7\nBo,7\n", "line 3: '7' stands in line 2 too"),
        ("name\nAda\nAda\n", "add a column 'id'"),
        ("name,id\nAda,7\nBo,\n", "line 3, id: the cell is empty"),
        ("name,id\n,7\nBo,8\n", "line 2, name: the cell is empty"),
        ("name,id\nWit, Bo,8\n", "line 2: the line has 3 cells for 2 headings"),
        ("name,id,notes\nWit, Bo,8\n", "line 2: 'Bo' stands where a number should"),
        ("No.,name,id\n1,Ada,7\n,Total,1\n,Printed,today\n", "line 3: 'Total' seems to sum up"),
        ("name\nAda\nTotal: 1\n", "seems to sum up"),
        ("name,id,email\n#N/A,7,\nBo,8,\n", "could begin a comment or a student"),
        ("name,id\nAda,n/a\nBo,8\n", "the cell is empty"),
        ("name,id\nAda,01-Feb\n", "a spreadsheet has made"),
        ("ID,,ID\n7,,8\n", "mean the same"),
        ("Name,,ID\nAda,Li,7\n", "column 2 has no heading"),
        ("name id\nBo Wit 8\n", "3 cells for 2 headings"),
        ("name;id\nAda;1,23457E+16\n", "a spreadsheet has made"),
        ("name\nAda\nTotal\n", "seems to sum up"),
        ("Ada,1234\nname,id\nBo,8\n", "line 1: this looks like a student"),
        ("id,name\n#7,Ada\n", "could begin a comment or a student"),
        ("name,student,id\nAda,Bo,1\n", "'name' and 'student' mean the same"),
        ('name,id\n"Ada,7\nBo,8\n', "none closes it"),
        ('name,id\n"Ada,7\nBo,8\n"Cy",9\n', "none closes it"),
        ('[{"name": "Ada"}]', "this is JSON"),
        ("name\n" + "".join(f"s{n}\n" for n in range(10_001)), "more than 10000"),
    ],
    ids=lambda value: value[:25],
)
def test_a_doubt_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError) as error:
        read(text)
    assert cause in str(error.value)
