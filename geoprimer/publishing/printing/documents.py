"""The two HTML documents that are printed: the text, and the title with the contents."""

from __future__ import annotations

import html
import json
import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

import matplotlib

from geoprimer import __version__
from geoprimer.publishing.printing.articles import Article

TITLE, SUBTITLE, AUTHORS = "geoprimer", "Geodesy that runs", "The geoprimer authors"
_HERE = Path(__file__).parent

_TITLE_PAGE = f"""<header>
<img src="../_static/logo.svg" alt="">
<h1>{TITLE}</h1><p class="subtitle">{SUBTITLE}</p><p>{AUTHORS}</p>
<footer><p>This is the printed form of version {__version__}. In the live book every slider moves and all code can be
changed and run: install geoprimer and run <code>geoprimer read</code>. Here each explorer stands at the setting shown
above it, and the solutions are at the back. The “folded” cells, which import and draw, are left out.</p>
<p>Text and figures are under the licence CC BY 4.0, and the code under the MIT licence.</p></footer>
</header>"""


def furnish(folder: Path, built: Path) -> None:
    """Copy all that the documents need, since a Chromium installed as a snap may not read where it is.

    The fonts are Matplotlib's, so that the pages break alike on every system.
    """
    (folder / "book").mkdir()
    shutil.copytree(built / "_static" / "mathjax", folder / "_static" / "mathjax")
    styles = (_HERE / "print.css").read_text(encoding="utf-8")
    fonts = (Path(matplotlib.get_data_path(), "fonts", "ttf", name) for name in re.findall(r"url\((.*?)\)", styles))
    pygments, logo = built / "_static" / "pygments.css", built / "_static" / "logo.svg"
    for path in (_HERE / "print.css", _HERE / "print.js", pygments, logo, *fonts):
        shutil.copyfile(path, folder / "_static" / path.name)


def text(articles: Sequence[Article], paper: str, folder: Path, built: Path) -> Path:
    """Each article has a kind of page of its own, for its running head."""
    rules = []
    for number, article in enumerate(articles):
        article.markup["style"] = f"page: article-{number}"
        head = json.dumps(article.headings[0][1], ensure_ascii=False)
        rules.append(f"@page article-{number} {{ @top-center {{ content: {head} }} }}")
        for image in article.markup.select('img[src^="../_images/"]'):
            name = str(image["src"]).removeprefix("../")
            (folder / name).parent.mkdir(exist_ok=True)
            shutil.copyfile(built / name, folder / name)
    body = "\n".join(str(article.markup) for article in articles)
    return _write(folder / "book" / "text.html", paper, "\n".join(rules), body)


def front(articles: Sequence[Article], pages: Mapping[str, int], paper: str, folder: Path) -> Path:
    """`pages` are the page numbers of the headings' anchors."""
    lines, part = [], ""
    for article in articles:
        if article.part not in (part, ""):
            lines.append(f"<h2>{html.escape(part := article.part)}</h2>")
        for count, (anchor, title) in enumerate(article.headings):
            # The link leads to itself here, and to the heading once both documents are bound.
            lines.append(
                f'<a class="{"section" if count else "article"}" id="{anchor}" href="#{anchor}">'
                f"<span>{html.escape(title)}</span><i></i><span>{pages[anchor]}</span></a>"
            )
    body = f'{_TITLE_PAGE}<nav><h1>Contents</h1><div class="columns">{"".join(lines)}</div></nav>'
    return _write(folder / "book" / "front.html", paper, "", body)


def _write(path: Path, paper: str, rules: str, body: str) -> Path:
    margin = {"a4": 22, "letter": 25}[paper]  # in mm; the text is as wide on both
    path.write_text(
        f"""<!DOCTYPE html><html lang="en-GB" data-theme="light"><meta charset="utf-8"><title>no script ran</title>
<link rel="stylesheet" href="../_static/pygments.css"><link rel="stylesheet" href="../_static/print.css">
<style>@page {{ size: {paper}; margin-inline: {margin - 1}mm }}\n{rules}</style>
<script src="../_static/print.js"></script><script defer src="../_static/mathjax/tex-chtml.js"></script>
<body>{body}</body></html>""",
        encoding="utf-8",
    )
    return path
