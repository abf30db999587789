"""Write the book as a static site, for any web host or to open as files. Its sliders step through stored pictures."""

from __future__ import annotations

import argparse
from pathlib import Path

from geoprimer.cli import options

FRAMES, FEWEST, MOST = 100, 15, 1000  # seven sliders need 15 frames for their default and their ends


def add_arguments(parser: argparse.ArgumentParser) -> None:
    text = "a new or empty folder, or one with an earlier site (default: geoprimer-site)"
    parser.add_argument("folder", nargs="?", type=Path, default=Path("geoprimer-site"), metavar="FOLDER", help=text)
    text = f"the most pictures of one explorer, from {FEWEST} to {MOST} (default: {FRAMES})"
    parser.add_argument("--frames", type=int, default=FRAMES, metavar="N", help=text)
    options.add_building(parser)


def run(arguments: argparse.Namespace) -> int:
    from geoprimer.publishing import build, frames, site, site_folder, sources  # they are slow to import

    if not FEWEST <= arguments.frames <= MOST:
        raise ValueError(f"--frames must be from {FEWEST} to {MOST}, not {arguments.frames}")
    folder, workshop = arguments.folder.expanduser(), options.building(arguments)
    if workshop.is_relative_to(folder.resolve()):
        raise ValueError(f"the book is built in {workshop}; name a folder for the site that does not hold it")
    site_folder.written_before(folder)  # a folder that will not do is reported now, not after the build
    folder.mkdir(parents=True, exist_ok=True)
    pages = build.update(workshop)
    files = site.files(pages, frames.update(sources.notebooks(), workshop, arguments.frames))
    site_folder.write(files, folder)
    size = sum(map(len, files.values())) / 1e6
    print(f"The site has {len(files)} files and {size:.0f} MB. Copy all of {folder} to a web host, or open")
    print(f"\n    {(folder / 'index.html').resolve().as_uri()}")
    return 0
