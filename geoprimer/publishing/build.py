"""Building the pages, when something has changed."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from pathlib import Path

from filelock import FileLock, Timeout

from geoprimer.publishing import sources

PAGES, READING = "pages to read: ", "reading page: "  # the Sphinx extension begins its lines of progress so
ONE_BY_ONE = "GEOPRIMER_BUILD_SERIALLY"  # if this variable is set, the extension reads no pages side by side

_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*[A-Za-z]")


class _BuildError(OSError):
    """Jupyter Book ended without finishing."""


def is_current(folder: Path) -> bool:
    """Whether a folder has a whole build, made without a warning by the geoprimer that is installed now."""
    stamp = folder / "_build" / "built-from.txt"
    complete = all((folder / "_build" / "html" / sources.page_address(page)).is_file() for page in sources.pages())
    return complete and stamp.is_file() and stamp.read_bytes() == _digests()


def _digests() -> bytes:
    return f"{sources.library_digest()}\n{sources.book_digest()}".encode()


def update(folder: Path) -> Path:
    """Bring the build in ``folder/_build`` up to date, and return the folder of its pages."""
    build = folder / "_build"
    build.mkdir(parents=True, exist_ok=True)
    lock = FileLock(build / "build.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        print("Waiting for another start to finish building the book.", flush=True)
        lock.acquire()
    try:
        if not is_current(folder):
            stamp, wanted = build / "built-from.txt", _digests()
            stamp.unlink(missing_ok=True)
            if _build(folder, build / "build.log"):
                stamp.write_bytes(wanted)
        return build / "html"
    finally:
        lock.release()


def _build(folder: Path, log: Path) -> bool:
    """True if nothing warned. A build side by side has been seen to fail by chance, so it gets a second, plain try."""
    try:
        return _run_jupyter_book(folder, log, {})
    except _BuildError:
        kept = log.replace(log.with_name("failed-build.log"))
        print(f"The build failed, as {kept} tells. Trying again, one chapter at a time.", flush=True)
        return _run_jupyter_book(folder, log, {ONE_BY_ONE: "1"})


def _run_jupyter_book(folder: Path, log: Path, settings: dict[str, str]) -> bool:
    """Build, with a line of progress for each page. Sphinx redoes only what is out of date. True if nothing warned."""
    print("Building the book. Each new or changed chapter is run once.", flush=True)
    command = [sys.executable, "-uP", "-X", "utf8", "-c", "from jupyter_book.cli.main import main; main()"]
    command += ["build", str(sources.ROOT), "--path-output", str(folder)]
    warned, begun, count = False, 0, 1
    with (
        log.open("w", encoding="utf-8") as file,
        subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env=os.environ | settings,
        ) as process,
    ):
        try:
            for line in process.stdout or ():
                line = _COLOUR_CODE.sub("", line).rstrip()
                print(line, file=file)
                if line.startswith(PAGES):
                    count = int(line.removeprefix(PAGES))
                elif line.startswith(READING):
                    begun += 1
                    print(f"  [{begun / count:4.0%}] {line.removeprefix(READING)}", flush=True)
                elif re.search(r"(WARNING|ERROR): ", line):
                    warned = True
                    print(f"  {line}", file=sys.stderr, flush=True)
        except KeyboardInterrupt:
            process.terminate()
            raise
    if process.returncode:
        raise _BuildError(f"the book could not be built; the reason is at the end of {log}")
    if warned:
        print(f"Some pages may be incomplete. The details are in {log}", file=sys.stderr, flush=True)
    return not warned
