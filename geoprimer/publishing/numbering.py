"""Chapters and appendices take their numbers from the names of their files, not from their places in the contents."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from geoprimer.publishing import sources


def number_pages(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Renumber headings, figures, equations and exercises: 13.1 in ``13-name``, and A.1 in ``appendix-a-name``."""
    for page in env.found_docs:
        if (label := sources.label(Path(page))) in ("", "0"):
            continue
        first: Any = int(label) if label.isdigit() else label
        for numbers in env.toc_fignumbers.get(page, {}).values():
            for count, key in enumerate(sorted(numbers, key=lambda key: numbers[key][-1]), start=1):
                numbers[key] = (first, count)
        sections = env.toc_secnumbers.get(page, {})
        sections.update({anchor: (first, *number[1:]) for anchor, number in sections.items() if number})
        for node in (env.titles[page], *env.tocs[page].findall(nodes.reference)) if sections else ():
            if node.get("secnumber"):
                node["secnumber"] = [first, *node["secnumber"][1:]]
    return []
