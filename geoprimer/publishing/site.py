"""The static site: the built pages, with stored frames in place of a kernel."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from pathlib import Path

from geoprimer._files import digest
from geoprimer.publishing import frames, sources

_LEFT_OUT = re.compile(r"_static/(thebe/.*|(server|kernel|live|live-cell|upload-limit)\.js|.*\.(map|po|mo)|.*\.html)")
_SERVER_SCRIPT = re.compile(r'<script src="([./]*)_static/server\.js[^>]*></script>')
_STILL_CONTROLS = '<div class="gp-controls gp-still">'
_NOTICE = """<p class="gp-reduced"><b>This is the reduced form of the book.</b> Its sliders step through stored
pictures, and its code and forms do not run. For the live book, install geoprimer and run <code>geoprimer read</code>.
<a href="../_sources/book/{name}">Download this page as a notebook</a>.</p>"""


def files(pages: Path, drawn: Path) -> dict[str, bytes]:
    """The whole site, by the names of its files. `drawn` has the frames."""
    site = {".nojekyll": b""}  # without it, GitHub Pages drops the folders whose names begin with an underscore
    site.update(_copies(pages, "searchindex.js", "objects.inv", "_static/**/*", "_sphinx_design_static/*"))
    version = digest(site["_static/site.js"])[:8]
    notebooks = {sources.page_address(path): path for path in sources.notebooks()}

    for name, content in _copies(pages, "*.html", "_modules/**/*.html", *map(sources.page_address, sources.pages())):
        page, explorers = content.decode(), []
        if notebook := notebooks.get(name):
            page = page.replace("</a></h1>", f"</a></h1>\n{_NOTICE.format(name=notebook.name)}", 1)
            text = json.dumps(notebook.read_text(encoding="utf-8"))
            site[f"_sources/book/{notebook.name}.js"] = f"geoprimerSave({json.dumps(notebook.name)}, {text});".encode()
            if (index := drawn / notebook.stem / frames.INDEX).is_file():
                explorers = json.loads(index.read_bytes())
                if len(explorers) != page.count(_STILL_CONTROLS):
                    raise ValueError(f"the page of {notebook.name} lacks an explorer; see {pages.parent / 'build.log'}")
                pictures = index.parent.glob("*.webp")
                site |= {f"_frames/{path.name}": path.read_bytes() for path in pictures}
        site.update(_copies(pages, *re.findall(r'"[./]*(_(?:images|sources|downloads)/[^"]+)"', page)))
        site[name] = _with_script(page, json.dumps(explorers, separators=(",", ":")), version).encode()
    return site


def _copies(folder: Path, *patterns: str) -> Iterator[tuple[str, bytes]]:
    for path in (path for pattern in patterns for path in folder.glob(pattern) if path.is_file()):
        if not _LEFT_OUT.fullmatch(name := path.relative_to(folder).as_posix()):
            yield name, path.read_bytes()


def _with_script(page: str, explorers: str, version: str) -> str:
    """The list of frames stands in the page itself, because a page that is opened as a file can fetch nothing."""
    data = explorers.replace("<", r"\u003c")
    return _SERVER_SCRIPT.sub(
        lambda found: (
            f'<script type="application/json" id="gp-explorers">{data}</script>\n'
            f'<script defer src="{found[1]}_static/site.js?v={version}"></script>'
        ),
        page,
    )
