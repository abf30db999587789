"""Writing the static site into a folder, in which the lecturer may keep other files too.

A record lists each file that was written, with its digest. Only such a file is ever replaced or removed.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from geoprimer._files import digest, write_whole
from geoprimer._names import first_few

RECORD, FORMAT = ".geoprimer-site.json", 1


def written_before(folder: Path) -> set[tuple[str, str]]:
    """The names and digests in the folder's record. Raises if the folder is no place for a site."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the site")
    if not (folder / RECORD).exists():
        if folder.is_dir() and any(not path.name.startswith(".") for path in folder.iterdir()):
            raise ValueError(f"{folder} holds other files, and no site of this book; name a new or empty folder")
        return set()
    try:
        record = json.loads((folder / RECORD).read_bytes())
        if record["format"] <= FORMAT:
            return {(str(name), str(known)) for name, known in record["files"]}
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ValueError(f"{folder / RECORD} is damaged; name a new or empty folder") from None
    raise ValueError(f"the site in {folder} was written by a newer geoprimer: upgrade, or name another folder")


def write(files: Mapping[str, bytes], folder: Path) -> None:
    """Write the files, and remove those of the last site that are no longer needed."""
    before = written_before(folder)
    now = {(name, digest(content)) for name, content in files.items()}
    names = {name for name, _ in before if (folder / name).resolve().is_relative_to(folder.resolve())} | set(files)
    found = {(name, _digest_of(folder / name)) for name in names if os.path.lexists(folder / name)}
    if changed := sorted(name for name, _ in found - before - now if name in files):
        raise ValueError(f"the site would replace what you changed or put in {folder}: {first_few(changed, 5)}")

    _record(before | now, folder)  # so that a run that is cut short can be finished by the next
    for name, _ in now - found:
        _put(folder / name, files[name])
    for name in (name for name, _ in found & before if name not in files):
        (folder / name).unlink()
        with suppress(OSError):
            os.removedirs((folder / name).parent)  # if it is empty now
    _record(now, folder)


def _digest_of(path: Path) -> str:
    return digest(path.read_bytes()) if path.is_file() and not path.is_symlink() else ""


def _record(files: Iterable[tuple[str, str]], folder: Path) -> None:
    _put(folder / RECORD, json.dumps({"format": FORMAT, "files": sorted(files)}).encode())


def _put(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, content)
