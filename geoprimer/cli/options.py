"""The options that several commands share."""

from __future__ import annotations

import argparse
import math
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from geoprimer.ellipsoids import Ellipsoid
from geoprimer.formats.reading import Options
from geoprimer.published.lines import CITATIONS


def add_reading(parser: argparse.ArgumentParser, *, numbers: bool = True) -> None:
    """Those of the table reader, for a table with or without numbers."""
    group = parser.add_argument_group("for a file that leaves a doubt")
    group.add_argument(
        "--columns", metavar="HEADINGS", help="the headings, in quotes, if the file has none that are known"
    )
    group.add_argument("--encoding", help="for a file in neither Unicode nor Windows-1252")
    group.add_argument("--sheet", help="for a workbook with several tables")
    if numbers:
        group.add_argument("--decimal-mark", choices=[".", ","], metavar="MARK", help="'.' or ','")
        group.add_argument("--packed", action="store_true", help="read angles as DD.MMSS")


def reading(arguments: argparse.Namespace) -> Options:
    """What `add_reading` was given."""
    given = arguments.columns, arguments.decimal_mark, arguments.encoding, arguments.sheet, arguments.packed
    return Options(*given, getattr(arguments, "allow_missing", False))


def add_sets(parser: argparse.ArgumentParser, default: str) -> None:
    """A choice among the sets of test lines."""
    text = f"only this set of lines; may be repeated (default: {default})"
    parser.add_argument("--set", dest="sets", action="append", choices=list(CITATIONS), type=str.lower, help=text)


def add_building(parser: argparse.ArgumentParser) -> None:
    """Where a command that needs the built pages keeps them."""
    text = "keep the built pages here, for the next time (default: where `geoprimer read` keeps them)"
    parser.add_argument("--build-in", type=Path, metavar="FOLDER", help=text)


def building(arguments: argparse.Namespace) -> Path:
    """What `add_building` was given."""
    from geoprimer.publishing import reader_folder

    return (arguments.build_in or reader_folder.locate(None).build).expanduser().resolve()


def chapters(words: Sequence[str], known: Sequence[str]) -> list[str]:
    """The known labels that a list such as ``1-3,5 8`` picks, in their order. A 5 stands for 5a and 5b too."""
    places: dict[str, list[int]] = {}
    for place, label in enumerate(known):
        for name in {label.casefold(), re.sub(r"(?<=\d)[a-z]$", "", label).casefold()}:
            places.setdefault(name, []).append(place)
    picked: set[int] = set()
    for word in re.findall(r"[^\s,;]+", re.sub(r"\s*(?:[-–−]|\.\.)\s*", "-", " ".join(words))):
        ends = [re.sub(r"^0+(?=\d)", "", end) for end in word.casefold().split("-")]
        if len(ends) > 2 or not set(ends) <= set(places):
            raise ValueError(f"--chapters cannot take {word!r}. Write a list such as 1-3,5, of: {' '.join(known)}")
        if (first := places[ends[0]][0]) > (last := places[ends[-1]][-1]):
            raise ValueError(f"in --chapters, {word!r} runs backwards")
        picked.update(range(first, last + 1))
    if not picked:
        raise ValueError("--chapters names no chapter")
    return [known[place] for place in sorted(picked)]


def target(path: Path, suffixes: Sequence[str], overwrite: bool) -> Path:
    """A file that is to be written, once it is clear that it may be."""
    path = path.expanduser()
    if path.suffix.lower() not in suffixes or path.is_dir():
        raise ValueError(f"name a file that ends in {' or '.join(suffixes)}, not {str(path)!r}")
    if not path.parent.is_dir():
        raise ValueError(f"there is no folder {str(path.parent)!r}")
    if os.path.lexists(path) and not overwrite:
        raise ValueError(f"{path} exists; choose another name, or give --overwrite")
    return path


def source(name: str) -> Path | BinaryIO:
    """A file, or the standard input for a dash."""
    if name == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise ValueError("nothing is piped in; --help says what to give")
        return sys.stdin.buffer
    if not Path(name).exists() or Path(name).is_dir():
        raise ValueError(f"there is no file {name!r}")
    return Path(name)


@contextmanager
def as_flags() -> Iterator[None]:
    """Where the library's message says to give an argument, name the command's flag."""
    try:
        yield
    except ValueError as error:
        text = (
            str(error)
            .replace("decimal='.' or decimal=','", "--decimal-mark")
            .replace("allow_missing=True", "--allow-missing")
        )
        raise ValueError(
            re.sub(r"\b(columns|sheet|encoding|problem)=", r"--\1 ", text).replace(" .", ".").strip()
        ) from None


def ellipsoid(text: str) -> Ellipsoid:
    """A name of the catalogue, ``a,1/f``, ``a,b``, or the radius of a sphere."""
    number = r"\d+\.?\d*(?:[eE]\+?\d+)?"
    if not (found := re.fullmatch(rf"\s*({number})(?:[,;\s]+(?:1/)?({number}|inf))?\s*", text)):
        if text.strip().lower() == "sphere":
            raise ValueError("give a sphere as its radius in metres, such as 6371000")
        return Ellipsoid.named(text)
    a, second = float(found[1]), float(found[2] or 0)
    if found[2] is None and a < 1e4:
        return Ellipsoid.named(text)  # a year or an EPSG code, and no radius
    if a > 1e4 and 0.5 * a < second < 2 * a:  # no 1/f is as large as a planet
        if second > a:
            raise ValueError(f"in {text!r} the polar radius is the larger; give a first")
        second = a / (a - second) if second < a else 0
    return Ellipsoid(a, second or math.inf, text.strip())


def tell(command: str, text: str) -> None:
    """A remark that is no part of the result."""
    print(f"geoprimer {command}: {text}", file=sys.stderr)
