"""The ``geoprimer`` command. Each subcommand is a module with ``add_arguments`` and ``run``."""

from __future__ import annotations

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence

from geoprimer import __version__
from geoprimer.cli import assign, build, check, direct, inverse, lines, mark, pdf, read, site, verify

_COMMANDS = {
    "read": read,
    "build": build,
    "site": site,
    "pdf": pdf,
    "assign": assign,
    "mark": mark,
    "verify": verify,
    "lines": lines,
    "check": check,
    "inverse": inverse,
    "direct": direct,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 2 for bad input, with a message and no traceback."""
    parser = argparse.ArgumentParser(prog="geoprimer", description="A geodesy textbook in which every formula runs.")
    parser.add_argument("--version", action="version", version=f"geoprimer {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, module in _COMMANDS.items():
        module.add_arguments(commands.add_parser(name, help=module.__doc__, description=module.__doc__))
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] in (["inverse"], ["direct"]):  # argparse would take -33:52:12 for a flag, but not with a true minus
        words = [re.sub(r"^-(?=[\d.,])", "−", word) for word in words]
    arguments = parser.parse_args(words)

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a redirected stream may be in a code page with no Greek
    try:
        status: int = _COMMANDS[arguments.command].run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError) as error:
        print(f"geoprimer {arguments.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
