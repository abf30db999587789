"""Score the sheets that were handed in against their key, and write a table of marks. No student's code is run."""

from __future__ import annotations

import argparse
from pathlib import Path

from geoprimer._files import write_whole
from geoprimer.cli import options
from geoprimer.formats import writing
from geoprimer.published.scoring import aligned


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("key", type=Path, metavar="KEY", help="the key.json that `geoprimer assign` wrote")
    text = "notebooks, or folders or zip files of them, under any names"
    parser.add_argument("answers", nargs="+", type=Path, metavar="ANSWERS", help=text)
    text = "the table to write, as .csv or .xlsx (default: marks.csv)"
    parser.add_argument("--output", "-o", type=Path, default=Path("marks.csv"), metavar="FILE", help=text)
    parser.add_argument("--overwrite", action="store_true", help="replace that file if it exists")


def run(arguments: argparse.Namespace) -> int:
    from geoprimer.assignments import collecting, keys, marking, setting  # they are slow to import

    path = arguments.key / setting.KEY if arguments.key.is_dir() else arguments.key
    key = keys.read(path)
    output = options.target(arguments.output, [".csv", ".xlsx"], arguments.overwrite)
    if not any(place.exists() for place in arguments.answers):
        raise ValueError(f"there is no file or folder {str(arguments.answers[0])!r}")
    marks, faults = marking.mark(key, collecting.files(arguments.answers, [path, output]))
    if not faults and not any(result.files for result in marks):
        raise ValueError(f"there is no file to mark in {str(arguments.answers[0])!r}")

    rows = marking.table(key, marks)
    is_workbook = output.suffix.lower() == ".xlsx"
    write_whole(output, writing.rows_as_xlsx(rows, "marks") if is_workbook else writing.rows_as_csv(rows))
    for fault in faults:
        options.tell("mark", marking.printable(fault))
    shown = [["name", "id", "points", "status"]]
    for result in marks:
        points = "" if result.total is None else f"{result.total} of {result.most}"
        status = result.status + ", to check" * bool(result.doubts and result.status != marking.UNREADABLE)
        shown.append([*map(marking.printable, result.entry.student), points, status])
    print(*aligned(shown, "<<><"), sep="\n")
    count = sum(result.status == marking.MARKED for result in marks)
    print(f"\nMarked {count} of {len(marks)}. {output} has the points for each problem, and what to check.")
    return int(bool(faults) or any(result.status == marking.SEVERAL for result in marks))
