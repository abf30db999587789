"""Names: finding a thing in a catalogue by its name, and listing several in a message."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Mapping, Sequence


def key(name: object) -> str:
    """A name without letter case, accents, spaces or punctuation. A plus stays: CH1903+ is not CH1903."""
    return re.sub(r"[^\w+]|_", "", unicodedata.normalize("NFKD", str(name))).casefold()


def words(text: str) -> frozenset[str]:
    """The keys of a text's words."""
    return frozenset(filter(None, map(key, re.split(r"[\s_/\\.,;()@-]+", text))))


def near_misses(name: object, names_by_key: Mapping[str, str], likeness: float = 0.6) -> list[str]:
    """The names that contain this one, or else those that are spelt much like it."""
    wanted = key(name)
    near = [known for known in names_by_key if wanted and wanted in known]
    near = near or difflib.get_close_matches(wanted, names_by_key, cutoff=likeness)
    return list(dict.fromkeys(names_by_key[known] for known in near))


def first_few(items: Sequence[object], most: int) -> str:
    """Up to `most` of them, and how many more there are."""
    return ", ".join(map(str, items[:most])) + (f" and {len(items) - most} more" if len(items) > most else "")
