"""Figures in the book's style. They bypass pyplot, so that no state is shared between cells or explorers."""

from __future__ import annotations

import struct
import zlib
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray

matplotlib.style.use(Path(__file__).with_name("book.mplstyle"))

BLUE, ORANGE, GREEN, PURPLE, GREY = matplotlib.rcParams["axes.prop_cycle"].by_key()["color"]
INK = matplotlib.rcParams["text.color"]

PIXELS_PER_INCH = 100  # on the page; the picture has more, for sharp screens

# A page that is going live sets this while it runs its cells: it has the pictures already, and drawing takes seconds.
skip_stills = False


def figure(height: float = 3.6, *, rows: int = 1, columns: int = 1, **options: Any) -> tuple[Figure, Any]:
    """A figure as wide as the text and `height` inches high, and its axes. `options` go to ``Figure.subplots``."""
    fig = Figure(figsize=(matplotlib.rcParams["figure.figsize"][0], height), layout="constrained")
    return fig, fig.subplots(rows, columns, **options)


def png(fig: Figure, canvas: FigureCanvasAgg | None = None) -> bytes:
    """The figure's picture. A `canvas` that has drawn a similar figure remembers the sizes of its texts."""
    if canvas is None:
        canvas = FigureCanvasAgg(fig)
    canvas.figure = fig
    fig.set_canvas(canvas)
    canvas.draw()
    return _encode(np.asarray(canvas.buffer_rgba()))


def _encode(pixels: NDArray[np.uint8]) -> bytes:
    """A PNG with no filter on its rows. Pillow tries them all, which takes three times as long and saves nothing."""
    height, width, _ = pixels.shape
    rows = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))  # each begins with the number of its filter
    header = struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0)  # 8 bits each of red, green, blue and alpha
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )


def display_picture(fig: Figure, picture: bytes, **alternatives: Any) -> None:
    """Display a figure's picture at its size on the page. `alternatives` are further forms of it, by MIME type."""
    width, height = (round(inches * PIXELS_PER_INCH) for inches in fig.get_size_inches())
    bundle = {"image/png": picture, "text/plain": "<figure: run this cell to draw it>", **alternatives}
    display(bundle, raw=True, metadata={"image/png": {"width": width, "height": height}})


def show(fig: Figure) -> None:
    """Display a figure as the output of a cell."""
    if not skip_stills:
        display_picture(fig, png(fig))
