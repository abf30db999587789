"""Open the book in a browser, with its sliders live. Ctrl-C ends it."""

from __future__ import annotations

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        metavar="FOLDER",
        help="where your copies of the notebooks are kept (default: ~/geoprimer-book; in a checkout, the checkout)",
    )
    parser.add_argument("--port", type=int, help="listen on this port (default: 8888 if it is free, else any free one)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: argparse.Namespace) -> int:
    # Jupyter takes a second to import, which the other commands should not wait for.
    from geoprimer.publishing import build, reader_folder, serve

    serve.take_port(arguments.port).close()  # a port that cannot be had is reported now, not after the build
    folder = reader_folder.prepare(arguments.folder)
    pages = build.update(folder.build)
    serve.serve(pages, folder, serve.take_port(arguments.port), open_browser=not arguments.no_browser)
    return 0
