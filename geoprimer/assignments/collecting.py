"""The files that a class has handed in: by themselves, in folders, or in the zip that a course's website gives."""

from __future__ import annotations

import os
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

MAX_BYTES = 100_000_000

_NOT_WORK = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")


def files(places: Iterable[Path], own: Iterable[Path]) -> Iterator[tuple[str, bytes | str]]:
    """The name of each file, with its content or with why it cannot be read. `own` are the lecturer's files."""
    seen = set(map(os.path.realpath, own))
    for path in (path for place in places for path in _within(place)):
        if os.path.realpath(path) in seen:
            continue
        seen.add(os.path.realpath(path))
        if not path.is_file():
            yield str(path), "it cannot be opened as a file"
        elif path.suffix.lower() == ".zip":
            yield from _members(path)
        else:
            yield str(path), _content(partial(path.open, "rb"))


def _is_work(name: str) -> bool:
    """Jupyter keeps older states of a notebook in a hidden folder."""
    return (name == ".." or not name.startswith(".")) and name not in _NOT_WORK


def _within(place: Path) -> Iterator[Path]:
    if not place.is_dir() or not os.access(place, os.R_OK | os.X_OK):
        yield place
        return
    for path in sorted(place.iterdir()):
        if _is_work(path.name):
            yield from [path] if path.is_symlink() else _within(path)


def _members(path: Path) -> Iterator[tuple[str, bytes | str]]:
    try:
        archive = zipfile.ZipFile(path)
    except Exception:  # of any kind: a damaged archive fails anywhere
        yield str(path), "this is no readable zip file"
        return
    with archive:
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if member.is_dir() or not all(map(_is_work, PurePosixPath(member.filename).parts)):
                continue
            nested = member.filename.lower().endswith(".zip")
            content = "this is a zip within a zip; unpack it" if nested else _content(partial(archive.open, member))
            yield f"{path}/{member.filename}", content


def _content(opener: Callable[[], IO[Any]]) -> bytes | str:
    try:
        with opener() as file:
            data: bytes = file.read(MAX_BYTES + 1)
    except Exception as error:  # likewise
        return f"it cannot be read: {getattr(error, 'strerror', None) or 'it is damaged, or has a password'}"
    return data if len(data) <= MAX_BYTES else f"it is larger than {MAX_BYTES // 10**6} MB"
