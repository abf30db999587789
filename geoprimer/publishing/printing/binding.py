"""Printing the text, then its contents, and binding both into one PDF with bookmarks."""

from __future__ import annotations

import io
import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

from pypdf import PdfReader, PdfWriter
from pypdf.constants import PageLabelStyle

from geoprimer.publishing.printing import articles, chromium, documents

# Copying Chromium's links makes more objects than its file has, and pypdf remarks on that.
logging.getLogger("pypdf._writer").setLevel(logging.ERROR)


def print_book(built: Path, pages: Sequence[Path], paper: str, program: str, scratch: Path) -> tuple[bytes, int]:
    """The PDF of these pages of the built book, and how many pages it has. `scratch` is an empty folder."""
    printed = articles.read(built, pages)
    documents.furnish(scratch, built)
    text = chromium.print_page(program, documents.text(printed, paper, scratch, built))
    numbers = {
        name.removeprefix("/"): 1 + (text.get_destination_page_number(destination) or 0)
        for name, destination in text.named_destinations.items()
        if "heading-" in name
    }
    front = chromium.print_page(program, documents.front(printed, numbers, paper, scratch))
    book = _bind(front, text, printed, numbers)
    book.write(buffer := io.BytesIO())
    return buffer.getvalue(), len(book.pages)


def _bind(
    front: PdfReader, text: PdfReader, printed: Sequence[articles.Article], numbers: Mapping[str, int]
) -> PdfWriter:
    book, before = PdfWriter(clone_from=text), len(front.pages)
    for index, page in enumerate(front.pages):
        book.insert_page(page, index)
    # A viewer is to count the pages as they are printed.
    book.set_page_label(0, before - 1, PageLabelStyle.LOWERCASE_ROMAN)
    book.set_page_label(before, len(book.pages) - 1, PageLabelStyle.DECIMAL, start=1)
    book.add_outline_item(title="Contents", page_number=1)
    for article in printed:
        parent = None
        for anchor, title in article.headings:
            item = book.add_outline_item(
                title=title, page_number=before + numbers[anchor] - 1, parent=parent, is_open=False
            )
            parent = parent or item
    book.add_metadata({"/Title": f"{documents.TITLE}: {documents.SUBTITLE.lower()}", "/Author": documents.AUTHORS})
    return book
