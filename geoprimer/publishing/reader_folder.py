"""The reader's own copies of the notebooks.

The pages are built from the package's notebooks, never from the copies, so nothing done to a copy can stop the book
from opening. A record, ``.geoprimer/copies.json``, holds the digest of the edition last handed out under each name:
a copy that still has that digest is untouched and may be upgraded, and any other file is the reader's.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from geoprimer._files import digest, write_whole
from geoprimer.publishing import sources

FORMAT = 1
USUAL_NAME = "geoprimer-book"  # of the folder, in the reader's home
UPGRADED = "Upgraded"  # begins the one message that asks nothing of the reader


class ReaderFolder(NamedTuple):
    """What JupyterLab shows, the notebooks' folder within it, and the folder that holds ``_build``."""

    path: Path
    notebooks: str
    build: Path


def locate(folder: Path | None) -> ReaderFolder:
    """The folder to read in, by default the usual one. A checkout is its own folder, and has no copies."""
    if folder is None:
        folder = sources.ROOT if sources.IN_CHECKOUT else Path.home() / USUAL_NAME
    folder = folder.expanduser().resolve()
    if sources.IN_CHECKOUT and folder == sources.ROOT:
        return ReaderFolder(folder, "book", folder)
    return ReaderFolder(folder, "", folder / ".geoprimer")


def prepare(wanted: Path | None) -> ReaderFolder:
    """The folder to read in, with its copies brought up to date."""
    found = locate(wanted)
    if found.notebooks:  # they are the checkout's own
        return found
    folder = found.path
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for your notebooks")
    notebooks = sources.notebooks()
    try:
        for message in synchronise(notebooks, folder):
            print(message, flush=True)
    except OSError as error:
        raise OSError(f"cannot keep your notebooks in {folder}: {error.strerror or error}") from None
    return found


def synchronise(notebooks: Iterable[Path], folder: Path) -> list[str]:
    """Copy missing notebooks and upgrade untouched ones. Returns what the reader should be told."""
    record = folder / ".geoprimer" / "copies.json"
    record.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(record.with_suffix(".lock")):
        messages = []
        if (handed_out := _read_record(record)) is None:
            messages.append(f"{record} was damaged. Any notebook that differs from the book's is kept as yours.")
            handed_out = {}
        for notebook in notebooks:
            content, copy = notebook.read_bytes(), folder / notebook.name
            edition, last = digest(content), handed_out.get(notebook.name)
            found = digest(copy.read_bytes()) if copy.is_file() else None
            if not os.path.lexists(copy):
                write_whole(copy, content)
            elif edition in (found, last):
                pass  # up to date, or the reader's work on this very edition
            elif last is not None and found == last and not copy.is_symlink():
                write_whole(copy, content)
                messages.append(f"{UPGRADED} {copy.name}.")
            else:
                beside = copy.with_stem(f"{copy.stem}.edition-{edition[:8]}")
                if not os.path.lexists(beside):
                    write_whole(beside, content)
                messages.append(f"Kept your {copy.name}. The new edition is beside it, as {beside.name}.")
            handed_out[notebook.name] = edition
        write_whole(record, json.dumps({"format": FORMAT, "copies": handed_out}, indent=1).encode())
    return messages


def _read_record(record: Path) -> dict[str, str] | None:
    """The digests by name, or None if the record is damaged."""
    try:
        content = json.loads(record.read_bytes())
        newer, copies = content["format"] > FORMAT, content.get("copies")
    except FileNotFoundError:
        return {}  # without a record every file that differs counts as the reader's, so nothing is lost
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    if newer:
        raise ValueError(f"{record} was written by a newer geoprimer: upgrade, or name another folder")
    return copies if isinstance(copies, dict) else None
