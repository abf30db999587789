"""The settings at which an explorer is drawn for the static site, given how many frames it may have."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from geoprimer.teaching.explorers import Choice, Slider

_FEWEST_IN_A_GRID = 5  # stops of a slider. With fewer, it teaches more to move one control at a time, and finely.


class Plan(NamedTuple):
    """The values at which each control stops, and for each frame the number of the stop of each control."""

    stops: dict[str, list[Any]]
    frames: list[tuple[int, ...]]


def plan(controls: Mapping[str, Slider | Choice], defaults: Mapping[str, Any], most: int) -> Plan:
    """Every combination of the stops if there is room; otherwise each control by itself, the others at their defaults.

    A control always keeps its default and its two ends, even where that makes more than `most` frames.
    """
    ladders = {name: _ladder(control, defaults[name]) for name, control in controls.items()}
    coarsest_grid = {
        name: ladder[-1:] if isinstance(controls[name], Choice) else _from(ladder, _FEWEST_IN_A_GRID)
        for name, ladder in ladders.items()
    }
    if math.prod(len(ladder[0]) for ladder in coarsest_grid.values()) <= most:
        stops = _climb(coarsest_grid, lambda counts: math.prod(counts) <= most)
        return Plan(stops, list(itertools.product(*(range(len(values)) for values in stops.values()))))

    stops = _climb(ladders, lambda counts: 1 + sum(count - 1 for count in counts) <= most)
    home = tuple(values.index(defaults[name]) for name, values in stops.items())
    frames = {
        (*home[:place], stop, *home[place + 1 :])
        for place, values in enumerate(stops.values())
        for stop in range(len(values))
    }
    return Plan(stops, sorted(frames))


def _ladder(control: Slider | Choice, default: Any) -> list[list[Any]]:
    """Ever longer lists of stops, from the ends and the default alone up to all that the live control offers."""
    values = control.values
    last, home = len(values) - 1, control.place(default)
    if isinstance(control, Choice):
        rungs = [{round(last * k / parts) for k in range(parts + 1)} for parts in range(1, last + 1)]
    else:  # round numbers of steps from zero, which give round values
        zero = round(control.low / control.step)
        strides = [round(digits * 10**power) for power in range(len(str(last))) for digits in (1, 1.5, 2, 3, 4, 5, 6)]
        rungs = [set(range(-zero % stride, last + 1, stride)) for stride in sorted(strides, reverse=True)]
    by_length = {len(places): places for places in (rung | {0, last, home} for rung in [set(), *rungs])}
    return [[default if place == home else values[place] for place in sorted(by_length[n])] for n in sorted(by_length)]


def _from(ladder: list[list[Any]], length: int) -> list[list[Any]]:
    return [rung for rung in ladder if len(rung) >= length] or ladder[-1:]


def _climb(ladders: Mapping[str, Sequence[list[Any]]], fits: Callable[[Iterable[int]], bool]) -> dict[str, list[Any]]:
    """Refine the coarsest control, again and again, for as long as the frames fit."""
    stops = {name: ladder[0] for name, ladder in ladders.items()}
    for _, name, rung in sorted((len(rung), name, rung) for name, ladder in ladders.items() for rung in ladder[1:]):
        if fits(map(len, (stops | {name: rung}).values())):
            stops[name] = rung
    return stops
