"""Sums of series, in few passes over an array. Each pass costs about half a nanosecond a value, and a sine ten."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


def square(x: Any) -> Any:
    """x². For a single number ``x**2`` goes through ``pow``, whose last bit is not always that of an array's."""
    return x * x


def horner(coefficients: Sequence[Any], x: Any) -> Any:
    """c₀ + c₁ x + c₂ x² + …, as c₀ + x (c₁ + x (c₂ + …)). It works in one array, which then stays in the cache."""
    if len(coefficients) == 1:
        return coefficients[0]
    total = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    total += coefficients[0]
    return total


def sines_as_powers(terms: Sequence[Any]) -> list[Any]:
    """The p with c₁ sin θ + c₂ sin 2θ + … = sin θ (p₀ + p₁ cos θ + p₂ cos²θ + …).

    Horner's rule then takes two operations a term, where Clenshaw's takes three. That is safe for terms that fall fast.
    """
    powers = [0 * term for term in terms]
    before, multiple = [0] * len(terms), [1] + [0] * (len(terms) - 1)  # sin (j − 1)θ and sin jθ, over sin θ
    for term in terms:
        powers = [power + term * part for power, part in zip(powers, multiple, strict=True)]
        # sin (j + 1)θ = 2 cos θ sin jθ − sin (j − 1)θ, and a zero in front multiplies a polynomial by cos θ.
        before, multiple = multiple, [2 * one - other for one, other in zip([0, *multiple], before, strict=False)]
    return powers
