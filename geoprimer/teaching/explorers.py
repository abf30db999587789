"""Explorers: a plain function from parameters to a figure, with a control for each parameter."""

from __future__ import annotations

import html
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import ipywidgets
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from geoprimer.teaching.figures import PIXELS_PER_INCH, display_picture, png

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def widget_options(description: str) -> dict[str, Any]:
    """What lines a control up with the others."""
    return {"description": description, "style": {"description_width": "40%"}, "layout": {"width": "auto"}}


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high` in steps of `step`."""

    label: str
    unit: str
    low: float
    high: float
    step: float

    def __post_init__(self) -> None:
        if not (self.low < self.high and self.step > 0 and self.offers(self.high)):
            raise ValueError(f"the slider {self.label!r} must rise from low to high in a whole number of steps")

    @property
    def description(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def ends(self) -> tuple[float, ...]:
        return self.low, self.high

    @property
    def values(self) -> list[float]:
        """All that it can be set to."""
        return [round(self.low + steps * self.step, 12) for steps in range(self.place(self.high) + 1)]

    def place(self, value: float) -> int:
        return round((value - self.low) / self.step)

    def text(self, value: float) -> str:
        return f"{value:z{self._format}}"

    @property
    def _format(self) -> str:
        return f".{len(format(Decimal(str(self.step)), 'f').partition('.')[2])}f"

    def offers(self, value: Any) -> bool:
        steps = (value - self.low) / self.step
        return bool(self.low <= value <= self.high and abs(steps - round(steps)) < 1e-6)

    def widget(self, value: float) -> Any:
        whole = all(isinstance(number, int) for number in (self.low, self.step))
        return (ipywidgets.IntSlider if whole else ipywidgets.FloatSlider)(
            value,
            min=self.low,
            max=self.high,
            step=self.step,
            readout_format=self._format,
            **widget_options(self.description),
        )

    def still(self, value: float) -> str:
        share = (value - self.low) / (self.high - self.low)
        return f'<span class="gp-track"><i style="left:{share:.1%}"></i></span> <b>{self.text(value)}</b>'


@dataclass(frozen=True)
class Choice:
    """One of several texts."""

    label: str
    options: Sequence[str]

    @property
    def description(self) -> str:
        return self.label

    @property
    def ends(self) -> tuple[str, ...]:
        return tuple(self.options)  # they have no order, so each is an end

    @property
    def values(self) -> list[str]:
        return list(self.options)

    def place(self, value: str) -> int:
        return self.values.index(value)

    def text(self, value: str) -> str:
        return value

    def offers(self, value: Any) -> bool:
        return value in self.options

    def widget(self, value: str) -> Any:
        return ipywidgets.Dropdown(options=list(self.options), value=value, **widget_options(self.label))

    def still(self, value: str) -> str:
        return still_box(value)


class Explorer:
    """A figure function with its controls. Calling it calls the function."""

    def __init__(self, draw: Callable[..., Figure], controls: Mapping[str, Slider | Choice]) -> None:
        parameters = inspect.signature(draw).parameters
        if set(parameters) != set(controls):
            raise ValueError(f"{draw.__name__} takes {list(parameters)}, but the controls are {list(controls)}")
        self.draw, self.controls = draw, dict(controls)
        self.defaults = {name: parameters[name].default for name in controls}
        for name, default in self.defaults.items():
            if default is inspect.Parameter.empty or not controls[name].offers(default):
                raise ValueError(f"{name} of {draw.__name__} needs a default value that its control can be set to")
        self._positions: list[Bbox] = []
        self._canvas: FigureCanvasAgg | None = None

    def __call__(self, *args: Any, **kwargs: Any) -> Figure:
        return self.draw(*args, **kwargs)

    def frame(self, **values: Any) -> tuple[Figure, bytes]:
        """The figure and its picture, with controls that are not named at their defaults.

        The axes stay where the first frame put them. That halves the time to draw, and they do not twitch.
        """
        fig = self.draw(**self.defaults | values)
        if not isinstance(fig, Figure):
            raise TypeError(f"{self.draw.__name__} must return its figure")
        if self._positions and len(self._positions) == len(fig.axes):
            fig.set_layout_engine("none")
            for ax, position in zip(fig.axes, self._positions, strict=True):
                ax.set_position(position)
        self._canvas = self._canvas or FigureCanvasAgg(fig)
        picture = png(fig, self._canvas)
        self._positions = self._positions or [ax.get_position(original=True) for ax in fig.axes]
        return fig, picture

    def display(self) -> None:
        """Display the controls and the picture, each as a widget and as a still for pages that have no kernel."""
        fig, picture = self.frame()
        width = {"width": "100%", "max_width": f"{fig.get_figwidth() * PIXELS_PER_INCH:.0f}px"}
        image = ipywidgets.Image(value=picture, format="png", layout=width | {"margin": "0"})
        widgets = {name: control.widget(self.defaults[name]) for name, control in self.controls.items()}
        failure = ipywidgets.HTML(layout={"display": "none"}).add_class("gp-failure")
        panel = ipywidgets.VBox([*widgets.values(), failure], layout=width).add_class("gp-controls")

        # A control sends its next value only when the kernel has dealt with the last, and drops those in between.
        # So as long as this draws before it returns, dragging cannot build up a queue.
        def redraw(_change: object) -> None:
            try:
                image.value = self.frame(**{name: widget.value for name, widget in widgets.items()})[1]
                failure.layout.display = "none"
            except Exception as error:  # of any kind: the reader may have edited the function
                failure.value = html.escape(no_picture(error))
                failure.layout.display = "block"

        for widget in widgets.values():
            widget.observe(redraw, "value")

        settings = [(control, self.defaults[name]) for name, control in self.controls.items()]
        still = "".join(still_row(control.description, control.still(value)) for control, value in settings)
        bundle = {
            WIDGET_VIEW: view(panel),
            "text/html": f'<div class="gp-controls gp-still">{still}</div>',
            "text/plain": "\n".join(f"{control.description}: {value}" for control, value in settings),
        }
        display(bundle, raw=True)
        display_picture(fig, picture, **{WIDGET_VIEW: view(image)})


def no_picture(error: Exception) -> str:
    """What a reader is told when a setting cannot be drawn."""
    return f"No picture for these values. {type(error).__name__}: {error}"


def still_box(text: str) -> str:
    """A text in a box, standing in for a control that has no track."""
    return f'<span class="gp-choice">{html.escape(text)}</span>'


def still_row(description: str, markup: str) -> str:
    """A control as a page shows it before it is live."""
    return f'<div class="gp-control"><span>{html.escape(description)}</span> {markup}</div>'


def view(widget: Any) -> dict[str, Any]:
    """The output that shows a widget."""
    return {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}


def explorer(**controls: Slider | Choice) -> Callable[[Callable[..., Figure]], Explorer]:
    """Display the decorated function's figure under a control for each parameter, set to the parameter's default."""

    def decorate(draw: Callable[..., Figure]) -> Explorer:
        result = Explorer(draw, controls)
        result.display()
        return result

    return decorate
