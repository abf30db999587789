import io

import ipywidgets
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from geoprimer.teaching import Choice, Slider, explorer, explorers, figure
from geoprimer.teaching.figures import png

SLOPE = Slider("Slope", "%", 0, 2, 0.5)


def line(slope=1.0):
    if slope == 2:
        raise ValueError("too <steep>")
    fig, ax = figure(1)
    ax.plot([0, 1], [0, slope])
    return fig


@pytest.fixture
def widgets(monkeypatch):
    """The slider, the failure message and the image of an explorer of `line`."""
    viewed = []
    monkeypatch.setattr(explorers, "view", lambda widget: viewed.append(widget) or {})
    explorer(slope=SLOPE)(line)
    panel, image = viewed
    yield *panel.children, image
    ipywidgets.Widget.close_all()


def test_a_control_redraws_and_the_same_value_gives_the_same_picture(widgets):
    slider, _, image = widgets
    pictures = []
    for slider.value in (0.0, 1.5, 0.0):
        pictures.append(bytes(image.value))
    assert pictures[0] == pictures[2] != pictures[1]


def test_a_failure_is_shown_and_cleared(widgets):
    slider, failure, _ = widgets
    slider.value = 2
    assert failure.layout.display == "block" and "ValueError: too &lt;steep&gt;" in failure.value
    slider.value = 1
    assert failure.layout.display == "none"


@pytest.mark.parametrize(
    ("controls", "draw", "reason"),
    [
        ({"tilt": SLOPE}, line, "the controls are"),
        ({"slope": SLOPE}, lambda slope: None, "needs a default"),
        ({"slope": SLOPE}, lambda slope=0.7: None, "needs a default"),
        ({"name": Choice("Name", ["a"])}, lambda name="b": None, "needs a default"),
        ({"slope": SLOPE}, lambda slope=1: None, "must return its figure"),
    ],
)
def test_an_authors_mistakes_are_named(controls, draw, reason):
    with pytest.raises((ValueError, TypeError), match=reason):
        explorer(**controls)(draw)


def test_a_slider_must_reach_its_end():
    with pytest.raises(ValueError, match="whole number of steps"):
        Slider("Slope", "", 0, 1, 0.3)


def test_a_picture_is_matplotlibs_own_also_on_a_canvas_that_has_drawn_others():
    def chart(slope, height):
        fig, ax = figure(height)
        ax.plot([0, 1], [0, slope])
        ax.set_title(f"slope {slope}")
        return fig

    canvas = FigureCanvasAgg(chart(0, 2))
    for settings in ((1, 2), (-30, 2), (1, 2.5)):
        chart(*settings).savefig(theirs := io.BytesIO(), format="png")
        ours = io.BytesIO(png(chart(*settings), canvas))
        assert np.array_equal(Image.open(ours), Image.open(theirs))
        Image.open(io.BytesIO(ours.getvalue())).verify()  # the checksums
