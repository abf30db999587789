"""Write a problem sheet for each student of a roster, with their own numbers, and a key to mark them by."""

from __future__ import annotations

import argparse
from pathlib import Path

from geoprimer.cli import options
from geoprimer.formats.reading import Options
from geoprimer.formats.rosters import read_roster


def add_arguments(parser: argparse.ArgumentParser) -> None:
    text = "a text file or workbook, or - for a pipe, with a column of names and, if there are any, of student numbers"
    parser.add_argument("roster", nargs="?", metavar="ROSTER", help=text)
    text = "such as 1-3,5; a label such as 5a picks one problem"
    parser.add_argument("--chapters", nargs="+", metavar="LIST", help=text)
    text = "the folder for key.json and sheets/ (default: assignment); an old one gets the sheets that it lacks"
    parser.add_argument("--output", "-o", type=Path, default=Path("assignment"), metavar="FOLDER", help=text)
    text = "a secret text: the same one gives the same sheets (default: a random one, which the key keeps)"
    parser.add_argument("--seed", help=text)
    parser.add_argument("--list", action="store_true", help="only list the problems")
    options.add_reading(parser, numbers=False)


def run(arguments: argparse.Namespace) -> int:
    from geoprimer.assignments import bank, setting  # they are slow to import

    if arguments.roster is None and len(arguments.chapters or ()) > 1 and not arguments.list:
        arguments.roster = arguments.chapters.pop()  # it stood after them
    problems = bank.problems()
    if arguments.chapters:
        labels = [problem.label for problem in problems]
        picked = options.chapters(arguments.chapters, labels)
        problems = [problem for problem in problems if problem.label in picked]
    if arguments.list:
        print(*(f"{problem.label:>3}  {problem.title}" for problem in problems), sep="\n")
        return 0
    if not (arguments.roster and arguments.chapters):
        raise ValueError("give a roster and its chapters, as in: geoprimer assign roster.csv --chapters 1-3")

    notes: list[str] = []
    with options.as_flags():
        reading = Options(arguments.columns, encoding=arguments.encoding, sheet=arguments.sheet)
        students = read_roster(options.source(arguments.roster), reading, notes)
    folder = arguments.output.expanduser()
    new = setting.assign(students, problems, arguments.seed, folder, notes)
    if arguments.seed and len(arguments.seed) < 12:
        notes.append("A student could find so short a seed by trying, and with it everyone's answers.")
    for note in notes:
        options.tell("assign", note)
    old = f", beside {len(students) - new} from before" * (new < len(students))
    print(f"Wrote {new} sheet{'s' * (new != 1)} to {folder / setting.SHEETS}{old}.")
    print(f"Problems: {', '.join(problem.label for problem in problems)}.")
    print(f"Keep {folder / setting.KEY} to yourself: it has the answers and the seed.")
    return 0
