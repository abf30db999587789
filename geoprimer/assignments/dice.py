"""The random numbers of a sheet."""

from __future__ import annotations

import hmac
import json
from collections.abc import Sequence
from statistics import NormalDist
from typing import TypeVar

Option = TypeVar("Option")


class Dice:
    """A stream of numbers that a secret seed and some labels determine.

    It is HMAC-SHA256 of a counter. NumPy does not promise the same stream in its next version, and one student's
    numbers must tell nothing about the seed.
    """

    def __init__(self, seed: str, *labels: str) -> None:
        self._seed, self._labels, self._throws = seed.encode(errors="surrogatepass"), labels, 0

    def _bits(self) -> int:
        self._throws += 1
        message = json.dumps([*self._labels, self._throws]).encode()
        return int.from_bytes(hmac.digest(self._seed, message, "sha256"))

    def whole(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + self._bits() % (high - low + 1)

    def number(self, low: float, high: float, decimals: int = 0) -> float:
        """A number from `low` to `high` that has so many decimals."""
        return self.whole(round(low * 10**decimals), round(high * 10**decimals)) / 10**decimals

    def noise(self, sigma: float) -> float:
        """A normal error. Round whatever it is added to."""
        return NormalDist(0, sigma).inv_cdf((self.whole(0, 2**40 - 1) + 0.5) / 2**40)

    def choice(self, options: Sequence[Option]) -> Option:
        return options[self.whole(0, len(options) - 1)]

    def word(self) -> str:
        """Sixteen hexadecimal digits."""
        return f"{self._bits():064x}"[:16]
