"""Build the pages once, for a class on JupyterHub."""

from __future__ import annotations

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="FOLDER", help="the folder of jupyterhub_config.py; the pages go into its _build/"
    )


def run(arguments: argparse.Namespace) -> int:
    from geoprimer.publishing import build

    folder = arguments.folder.expanduser().resolve()
    try:
        (folder / "_build").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(f"cannot build the book in {folder}: {error.strerror or error}") from None
    pages = build.update(folder)
    if not build.is_current(folder):  # the build has said what is wrong
        return 1
    print(f"The pages are in {pages}")
    return 0
