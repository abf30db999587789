"""The reader of class lists. It decodes and splits a file as the reader of points does, but has no numbers to go by."""

from geoprimer.formats.rosters.students import Student, read_roster

__all__ = ["Student", "read_roster"]
