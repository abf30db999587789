"""The integrals along a geodesic, by Karney's series in ε (chapter 13). tools/derive_karney_series.py derives them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from geoprimer._arrays import Floats
from geoprimer._series import horner, sines_as_powers, square
from geoprimer.ellipsoids import Ellipsoid
from geoprimer.geodesic.sphere import Angle, Start

_HIGHEST = 12  # power of ε in the file
EXACT = 2.0**-57  # radians, or 0.04 nm: a term that is never larger is left out


@cache
def _terms() -> list[tuple[str, int, int, list[float]]]:
    terms = []
    for line in Path(__file__).with_name("karney_series.txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            name, harmonic, power, *fractions = line.replace(":", "").split()
            pairs = (fraction.partition("/") for fraction in fractions)
            terms.append((name, int(harmonic), int(power), [int(top) / int(bottom or 1) for top, _, bottom in pairs]))
    return terms


def _table(name: str, n: float, negligible: float) -> Floats:
    """A row for each harmonic and a column for each power of ε, which is at most the third flattening n."""
    table = np.zeros((_HIGHEST + 1, _HIGHEST + 1))
    for series, harmonic, power, polynomial in _terms():
        if series == name and abs(value := horner(polynomial, n)) * n**power > negligible:
            table[harmonic, power] = value
    return table


def _trimmed(rows: Iterable[Floats]) -> list[list[float]]:
    """Polynomials without the zeros at their ends, and without those at the end that are zero."""
    polynomials = [np.trim_zeros(row, "b").tolist() for row in rows]
    while len(polynomials) > 1 and not polynomials[-1]:
        polynomials.pop()
    return [polynomial or [0.0] for polynomial in polynomials]


@lru_cache(maxsize=256)
def _polynomials(name: str, n: float, negligible: float) -> tuple[list[float], list[list[float]]]:
    """c₀ and the qₖ in powers of ε, for the form c₀ σ + ε sin 2σ (q₀ + q₁ ε cos 2σ + q₂ (ε cos 2σ)² + …)."""
    mean, *harmonics = _table(name, n, negligible)
    q = (row[k + 1 :] for k, row in enumerate(sines_as_powers(harmonics)))  # each begins with εᵏ⁺¹, which is taken out
    return _trimmed([mean])[0], _trimmed(q)


@lru_cache(maxsize=64)
def _area_polynomials(n: float) -> list[list[float]]:
    return _trimmed(_table("area", n, EXACT))


class _Series(NamedTuple):
    """For given ε: what multiplies σ, and the qₖ of the waves."""

    mean: Floats
    q: list[Floats]

    def waves(self, eps_sin: Floats, eps_cos: Floats) -> Floats:
        return eps_sin * horner(self.q, eps_cos)


class Integrals:
    """For geodesics that begin at `start`. The far end is given twice: as the arc σ₁₂ in radians, and as σ₂."""

    def __init__(self, start: Start, ellipsoid: Ellipsoid) -> None:
        self.start, self.ellipsoid = start, ellipsoid
        self.k2 = ellipsoid.second_e2 * square(start.cos_alpha0)
        self.eps = self.k2 / square(1 + np.sqrt(1 + self.k2))
        self._first = self._doubled(start.sigma1)

    def _doubled(self, sigma: Angle) -> tuple[Floats, Floats]:
        """ε sin 2σ and ε cos 2σ."""
        twice = (self.eps + self.eps) * sigma.sin
        return twice * sigma.cos, self.eps - twice * sigma.sin

    def _series(self, name: str, negligible: float = EXACT) -> _Series:
        mean, waves = _polynomials(name, self.ellipsoid.third_flattening, negligible)
        return _Series(horner(mean, self.eps), [horner(q, self.eps) for q in waves])

    def _integral(self, series: _Series, sigma12: Floats, sigma2: Angle) -> Floats:
        return series.mean * sigma12 + (series.waves(*self._doubled(sigma2)) - series.waves(*self._first))

    def length(self, sigma12: Floats, sigma2: Angle) -> Floats:
        """s, in metres."""
        return self.ellipsoid.b * (sigma12 + self._integral(self._series("length"), sigma12, sigma2))

    def arc(self, distance: Floats) -> tuple[Floats, Angle]:
        """σ₁₂ and σ₂ at a distance: the series of `length`, reverted."""
        series, sigma1, length = self._series("length"), self.start.sigma1, distance / self.ellipsoid.b
        small = (series.waves(*self._first) - series.mean * length) / (1 + series.mean)  # τ₂ − σ₁ − s/b
        sigma12 = length + (small + self._series("arc").waves(*self._doubled(sigma1.plus(length + small))))
        return sigma12, sigma1.plus(sigma12)

    def lag(self, sigma12: Floats, sigma2: Angle) -> Floats:
        """ω − λ, in radians."""
        f = self.ellipsoid.f
        return f * self.start.sin_alpha0 * self._integral(self._series("longitude", EXACT / (f or 1)), sigma12, sigma2)

    def reduced_length(self, sigma12: Floats, sigma2: Angle, negligible: float = EXACT) -> Floats:
        """m, in metres."""
        sigma1 = self.start.sigma1
        w1, w2 = np.sqrt(1 + self.k2 * square(sigma1.sin)), np.sqrt(1 + self.k2 * square(sigma2.sin))
        spread = sigma1.cos * sigma2.cos * self._integral(self._series("spread", negligible), sigma12, sigma2)
        return self.ellipsoid.b * (w2 * sigma1.cos * sigma2.sin - w1 * sigma1.sin * sigma2.cos - spread)

    def area_term(self, sigma2: Angle) -> Floats:
        """What the area between the line and the equator has more than R₂² (α₂ − α₁), in square metres."""
        c = [horner(polynomial, self.eps) for polynomial in _area_polynomials(self.ellipsoid.third_flattening)]
        first, second = (_odd_cosines(c, sigma) for sigma in (self.start.sigma1, sigma2))
        scale = self.ellipsoid.e2 * self.ellipsoid.a**2
        return scale * self.start.sin_alpha0 * self.start.cos_alpha0 * (second - first)


def _odd_cosines(coefficients: list[Floats], sigma: Angle) -> Floats:
    """c₀ cos σ + c₁ cos 3σ + …, by Clenshaw's recurrence."""
    twice_cos = 2 * (sigma.cos - sigma.sin) * (sigma.cos + sigma.sin)
    last, before = coefficients[-1], np.zeros_like(twice_cos)
    for coefficient in coefficients[-2::-1]:
        last, before = coefficient + twice_cos * last - before, last
    return sigma.cos * (last - before)
