"""Finding Chromium, and having it print a page."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path

from pypdf import PdfReader

OLDEST = 131  # the first that prints in a page's margins, where the numbers stand
READY = "typeset"  # print.js gives the page this title when it has finished

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge")
_PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"%ProgramFiles%\Google\Chrome\Application\chrome.exe",
    r"%ProgramFiles(x86)%\Microsoft\Edge\Application\msedge.exe",
)
_HOW_TO_GET_IT = (
    "Install it with `sudo apt install chromium` on Debian, `sudo snap install chromium` on Ubuntu or "
    "`sudo dnf install chromium` on Fedora; Google Chrome does as well, on any system. "
    "If it is not on PATH, give --chromium PROGRAM"
)
_FLAGS = (
    "--headless --disable-gpu --no-first-run --disable-dev-shm-usage --no-pdf-header-footer --disable-pdf-tagging "
    "--disable-background-networking --disable-component-update --disable-quic --disable-sync --use-mock-keychain "
    "--virtual-time-budget=600000"  # it waits for scripts and fonts; the time passes at once when they are done
)
_SECONDS = 1800


def find(wanted: str | None = None) -> str:
    """The program named, or else the first Chromium or Chrome in one of the usual places."""
    names = [os.path.expanduser(wanted)] if wanted else [*_NAMES, *map(os.path.expandvars, _PLACES)]
    if program := next(filter(None, map(shutil.which, names)), None):
        return os.path.abspath(program)
    if wanted:
        raise ValueError(f"there is no program {wanted!r}")
    raise OSError(f"printing needs Chromium, and none was found. {_HOW_TO_GET_IT}")


def print_page(program: str, page: Path) -> PdfReader:
    """Print an HTML file. The PDF and the browser's profile go beside it."""
    result = page.with_suffix(".pdf")
    command = [program, *_FLAGS.split(), f"--user-data-dir={page.parent / 'profile'}", f"--print-to-pdf={result}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")  # as root, it does not start otherwise
    try:
        done = subprocess.run(
            [*command, page.as_uri()], stdin=subprocess.DEVNULL, capture_output=True, errors="replace", timeout=_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise OSError(f"{program} had printed nothing after {_SECONDS // 60} minutes") from None
    if done.returncode or not result.is_file():
        said = done.stderr.strip().rpartition("\n")[2][:300] or "nothing"
        raise OSError(f"{program} made no PDF. It ended with status {done.returncode}, and said {said}")

    printed = PdfReader(result)
    about = printed.metadata
    version = re.search(r"Skia/PDF m(\d+)", str(about and about.producer))
    if version and int(version[1]) < OLDEST:
        raise OSError(f"{program} is version {version[1]}, and page numbers need {OLDEST} or later. {_HOW_TO_GET_IT}")
    if about is None or about.title != READY:
        raise OSError(f"{program} printed the book before it was typeset: {about and about.title}")
    return printed
