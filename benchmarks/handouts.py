"""The whole static site and the whole PDF: their sizes and times, and what the tests check on two chapters only.

It fails if the site passes 100 MB, a control of any explorer changes nothing, a heading of the PDF is not where its
contents say, or ink reaches a margin. The last needs Poppler's pdftoppm.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from geoprimer import cli
from geoprimer.publishing import sources
from tests.browser import driving

MEGABYTES = 100
MARGIN = 21.5  # mm on either side; the text begins at 22


def timed(*words: object) -> None:
    started = time.monotonic()
    if cli.main(list(map(str, words))):
        sys.exit(1)
    print(f"geoprimer {words[0]} took {time.monotonic() - started:.0f} s.\n")


def faults_of_site(site: Path) -> list[str]:
    explorers = 0
    with sync_playwright() as playwright, driving.launch(playwright).new_context() as context:
        faults, page = driving.watch(context), context.new_page()
        for notebook in sources.notebooks():
            page.goto((site / sources.page_address(notebook)).as_uri())
            driving.move_the_stored_explorers(page)
            explorers += page.locator(".gp-stored").count()
            if page.locator(".gp-still:not(.gp-form)").count() or "No picture for" in page.content():
                faults.append(f"{notebook.name} lacks frames")
    size = sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) / 1e6
    print(f"{explorers} explorers moved, in {len(list(site.glob('_frames/*')))} frames; {size:.1f} MB in all.\n")
    return faults + [f"the site has {size:.0f} MB"] * (size >= MEGABYTES)


def faults_of_pdf(pdf: Path) -> list[str]:
    faults, edge = [], int(MARGIN / 25.4 * 100)
    book = PdfReader(pdf)
    for mark in (mark for item in book.outline for mark in (item if isinstance(item, list) else [item])):
        text = book.pages[book.get_destination_page_number(mark)].extract_text()
        if "".join(mark.title.split()) not in "".join(text.split()):
            faults.append(f"{mark.title!r} is not on the page that the contents give")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["pdftoppm", "-r", "100", "-gray", pdf, Path(folder, "page")], check=True)
        for path in sorted(Path(folder).iterdir()):
            ink = np.asarray(Image.open(path)) < 200
            if ink[:, :edge].any() or ink[:, -edge:].any():
                faults.append(f"{path.stem} of the PDF has ink in a margin")
    return faults


if __name__ == "__main__":
    folder = sources.ROOT / "_build"
    timed("site", folder / "site")
    faults = faults_of_site(folder / "site")
    timed("pdf", folder / "geoprimer.pdf", "--overwrite")
    faults += faults_of_pdf(folder / "geoprimer.pdf")
    sys.exit("\n".join(faults) or None)
