"""Writing a file whole or not at all, and knowing it again."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path


def digest(content: bytes) -> str:
    """SHA-256, in hexadecimal. Records in readers' folders hold these."""
    return hashlib.sha256(content).hexdigest()


def write_whole(path: Path, content: bytes, mode: int = 0o666) -> None:
    """Write beside the file and then take its place, so that a full disk or Ctrl-C leaves the old one as it was."""
    draft = path.with_name(f".geoprimer-{os.getpid()}.part")
    try:
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(content)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
