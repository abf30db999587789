"""An orbit step by step, under the central attraction and J₂."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from geoprimer._arrays import as_finite, as_vectors, broadcast_floats
from geoprimer.coordinates.cartesian import State
from geoprimer.ellipsoids import GRS80, LevelEllipsoid
from geoprimer.ellipsoids.level import as_level
from geoprimer.orbits.elements import state_to_elements
from geoprimer.orbits.secular import as_j2

_MAX_STEPS = 10_000_000  # a few minutes' work

# x + iy, z, and their rates. The field treats x and y alike, and for so few numbers Python's are quicker than arrays.
_State: TypeAlias = tuple[complex, float, complex, float]


def radian_time(a: float, e: float, earth: LevelEllipsoid) -> float:
    """The seconds in which a satellite would sweep one radian at its fastest, which is at perigee or at the ground."""
    return math.sqrt(max(a * (1 - e), earth.b) ** 3 / (earth.gm * (1 + e)))


def _runge_kutta(pull: Callable[[complex, float], tuple[complex, float]], state: _State, h: float) -> _State:
    """One classical step of the fourth order, written out for an acceleration that depends on the position alone."""
    xy, z, v_xy, v_z = state
    half_xy, half_z = xy + h / 2 * v_xy, z + h / 2 * v_z
    a1, c1 = pull(xy, z)
    a2, c2 = pull(half_xy, half_z)
    a3, c3 = pull(half_xy + h * h / 4 * a1, half_z + h * h / 4 * c1)
    a4, c4 = pull(xy + h * (v_xy + h / 2 * a2), z + h * (v_z + h / 2 * c2))
    return (
        xy + h * (v_xy + h / 6 * (a1 + a2 + a3)),
        z + h * (v_z + h / 6 * (c1 + c2 + c3)),
        v_xy + h / 6 * (a1 + 2 * (a2 + a3) + a4),
        v_z + h / 6 * (c1 + 2 * (c2 + c3) + c4),
    )


def integrate(
    position: ArrayLike,
    velocity: ArrayLike,
    seconds: ArrayLike,
    *,
    step: float | None = None,
    j2: float | None = None,
    ellipsoid: LevelEllipsoid = GRS80,
) -> State:
    """The states of one satellite at other times, by Runge and Kutta's method of the fourth order.

    There is no drag, no Sun or Moon, and no harmonic but J₂. A satellite that meets the ground raises ``ValueError``.

    Parameters
    ----------
    position, velocity
        The inertial state at the time 0. It must be on an ellipse, and cannot be NaN.
    seconds
        The times wanted, in any order, before 0 as well as after.
    step
        The longest step, in seconds. The default is the time for 1/200 radian at perigee, some 5 s in a low orbit.
        The method's own error is then under 5 cm after a day, and grows with the square of the time. A longer step
        costs dearly: in a low orbit, 60 s is over a kilometre off after a day.

    Examples
    --------
    >>> start = gp.orbits.elements_to_state(gp.orbits.Elements(7e6, 0, 90))
    >>> round(float(gp.orbits.integrate(*start, gp.orbits.period(7e6) / 4, j2=0).position[2]), 2)  # over the pole
    7000000.0
    """
    earth = as_level(ellipsoid)
    R, V = as_vectors(position, "position"), as_vectors(velocity, "velocity")
    if R.ndim > 1 or V.ndim > 1 or np.isnan(R + V).any():
        raise ValueError("position and velocity must be three numbers each, of one satellite, and none of them NaN")
    (times,) = broadcast_floats(seconds=seconds)
    a, e, *_ = state_to_elements(R, V, ellipsoid=earth)
    radian = radian_time(a, e, earth)
    longest = radian / 200 if step is None else as_finite(step, "step")
    if not 0 < longest <= radian / 2:
        raise ValueError(f"step is {longest:g} s, and this orbit needs about {radian / 200:.2g} s, as by default")
    if (far := np.nanmax(np.abs(times), initial=0)) > _MAX_STEPS * longest:
        raise ValueError(
            f"{far:g} s would take over ten million steps of {longest:.3g} s: are they seconds from the start?"
        )
    gm, bulge, radius, squash = earth.gm, 1.5 * as_j2(j2, earth) * earth.a**2, earth.a, earth.a / earth.b

    def pull(xy: complex, z: float) -> tuple[complex, float]:
        r2 = xy.real * xy.real + xy.imag * xy.imag + z * z
        central, k, sin2 = -gm / r2**1.5, bulge / r2, z * z / r2
        return central * (1 + k * (1 - 5 * sin2)) * xy, central * (1 + k * (3 - 5 * sin2)) * z

    flat = times.ravel()
    order, states = np.argsort(np.abs(flat)), np.full((flat.size, 6), np.nan)
    for side in (flat >= 0, flat < 0):
        now, state = 0.0, (complex(*R[:2]), float(R[2]), complex(*V[:2]), float(V[2]))
        for index in order[side[order]]:
            span = float(flat[index]) - now
            for done in range(count := math.ceil(abs(span) / longest)):
                state = _runge_kutta(pull, state, span / count)
                if math.hypot(abs(state[0]), squash * state[1]) < radius:
                    when = now + span * (done + 1) / count
                    raise ValueError(
                        f"the satellite meets the ground at {when:.0f} s: is its velocity inertial, in m/s?"
                    )
            xy, z, v_xy, v_z = state
            now, states[index] = float(flat[index]), (xy.real, xy.imag, z, v_xy.real, v_xy.imag, v_z)
    states = states.reshape(*times.shape, 6)
    return State(states[..., :3], states[..., 3:])
