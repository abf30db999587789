"""The one place where arguments are cast, checked, broadcast and cut into blocks, so that formulas need not be."""

from __future__ import annotations

import functools
import inspect
import math
import operator
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Latitudes: TypeAlias = Floats  # in degrees; `elementwise` holds an argument annotated so to ±90°

# Values at a time. A formula's intermediate arrays then stay in the processor's cache, and the microsecond that each
# call of NumPy costs is spread thinly. A quarter of this is slower by a fifth, and twice this is no quicker.
BLOCK = 32_000

# The C library of Linux returns free memory to the system after each block, and the next pays to get it back: that
# takes three times as long as the formula. Once it has seen an array this large freed, it keeps twice as much in hand.
np.empty(2**21)

Result = TypeVar("Result")


_NOT_REAL = (bool, complex, np.timedelta64, np.datetime64)  # although they can be made floats


def as_floats(value: Any, name: str) -> Floats:
    """`value` as an array of ``float64``, with NaN where it is masked. Anything but real numbers is refused."""
    return _as_reals(value, name).astype(np.float64, copy=False)


def _as_reals(value: Any, name: str) -> NDArray[Any]:
    """The same, but integers and shorter floats stay as they are, so that a long array of them is not copied."""
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    if array.dtype.kind not in "iuf":
        # NumPy would turn None into NaN, True into 1 and "47.30" into a number, whatever was meant by it.
        for item in array.flat:
            if isinstance(item, str | bytes):
                raise ValueError(f"{name} must be a number, not the text {str(item)!r}; parse_angle reads angles")
            if array.dtype.kind != "O" or isinstance(item, _NOT_REAL) or not hasattr(item, "__float__"):
                raise ValueError(f"{name} must be a real number, not {item}")
        array = array.astype(np.float64)
    return np.where(np.ma.getmaskarray(value), np.nan, array) if hasattr(value, "filled") else array


def as_number(value: Any, name: str) -> float:
    """`value` as one Python float, for a parameter that cannot be an array."""
    array = as_floats(value, name)
    if array.ndim:
        raise ValueError(f"{name} must be one number, not an array of shape {array.shape}")
    return float(array)


def as_finite(value: Any, name: str) -> float:
    """`value` as one finite float."""
    if not math.isfinite(number := as_number(value, name)):
        raise ValueError(f"{name} has {number}, and must be finite")
    return number + 0.0  # adding zero turns −0.0 into 0.0


def refuse(bad: NDArray[np.bool_], values: Floats, message: str) -> None:
    """Raise ``ValueError`` if anything is `bad`, with the first such value in place of the message's ``{}``."""
    if np.count_nonzero(bad):
        raise ValueError(message.format(repr(float(values[bad][0])).removesuffix(".0")))


def check(values: Floats, name: str, is_latitude: bool) -> None:
    """Refuse infinities, and latitudes beyond the poles."""
    if np.count_nonzero(bad := np.abs(values) > 90 if is_latitude else np.isinf(values)):
        refuse(np.isinf(values), values, f"{name} is {{}}, and must be finite")
        refuse(bad, values, f"latitude {{}}° ({name}) is outside ±90°: are latitude and longitude swapped?")


def all_finite(arrays: Iterable[Floats]) -> NDArray[np.bool_]:
    """Where every one of the arrays is finite."""
    return functools.reduce(operator.and_, map(np.isfinite, arrays))


def either(first: NDArray[np.bool_], one: Floats, other: Floats) -> Floats:
    """``np.where`` for finite values. It has no branch, and so is twice as fast where the choice is unpredictable."""
    return one * first + other * ~first


def one_line(**given: Any) -> tuple[Floats, ...]:
    """Arrays of one value each, for a function that takes no arrays and no NaN. A name with "lat" is a latitude's."""
    arrays = tuple(np.array([as_number(value, name)]) for name, value in given.items())
    for name, values in zip(given, arrays, strict=True):
        refuse(np.isnan(values), values, f"{name} must be a number, not {{}}")
        check(values, name, name.startswith("lat"))
    return arrays


def _broadcast(arrays: dict[str, Floats]) -> tuple[int, ...]:
    if len(distinct := {array.shape for array in arrays.values()}) == 1:
        return distinct.pop()
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"these shapes do not broadcast together: {shapes}") from None


def broadcast_floats(**given: Any) -> tuple[Floats, ...]:
    """Checked arrays of one shape, for a function whose results `elementwise` cannot hold."""
    arrays = {name: as_floats(value, name) for name, value in given.items()}
    for name, array in arrays.items():
        check(array, name, is_latitude=False)
    shape = _broadcast(arrays)
    return tuple(np.broadcast_to(array, shape) for array in arrays.values())


def plain(values: Any) -> Any:
    """A Python float for a scalar, and an array as it is."""
    return values if np.ndim(values) else float(values)


def as_vectors(value: Any, name: str) -> Floats:
    """`value` as a checked array with x, y and z in its last axis. A named tuple of x, y and z is stacked so."""
    if getattr(value, "_fields", ()) == ("x", "y", "z"):
        return np.stack(broadcast_floats(**value._asdict()), axis=-1)
    (array,) = broadcast_floats(**{name: value})
    if array.shape[-1:] != (3,):
        cure = "; np.stack([x, y, z], axis=-1) makes that of three arrays" * (array.shape[:1] == (3,))
        raise ValueError(f"{name} needs x, y and z in its last axis, and has the shape {array.shape}{cure}")
    return array


def _column(array: Floats, shape: tuple[int, ...]) -> Any:
    """The broadcast values in one row, to be sliced. They are never copied whole, so no grid is too large."""
    whole = array.view() if array.shape == shape else np.broadcast_to(array, shape)
    whole.setflags(write=False)
    return whole.reshape(-1) if whole.size <= BLOCK or whole.ndim == 1 or whole.flags.c_contiguous else whole.flat


def elementwise(formula: Callable[..., Result]) -> Callable[..., Result]:
    """Give a formula the library's contract.

    Each parameter annotated ``Floats`` or ``Latitudes`` reaches the formula as a checked, read-only, one-dimensional
    block of ``float64``, all of one length. The formula returns such a block, or a named tuple of them; the caller
    gets the shape of the broadcast arguments, or Python floats if all were scalars.
    """
    signature = inspect.signature(formula)
    wanted = {p.name: p for p in signature.parameters.values() if p.annotation in ("Floats", "Latitudes")}
    if not wanted:
        raise TypeError(f"{formula.__name__} needs Floats parameters and `from __future__ import annotations`")
    places = {p.name: i for i, p in enumerate(signature.parameters.values()) if p.kind is not p.KEYWORD_ONLY}

    @functools.wraps(formula)
    def wrapper(*args: Any, **keywords: Any) -> Any:
        positional, arrays = list(args), {}
        for name, parameter in wanted.items():
            value = (
                args[places[name]] if places.get(name, math.inf) < len(args) else keywords.get(name, parameter.default)
            )
            if value is parameter.empty:
                signature.bind(*args, **keywords)  # which says what is missing
            arrays[name] = _as_reals(value, name)
        shape = _broadcast(arrays)
        columns, size = {name: _column(array, shape) for name, array in arrays.items()}, math.prod(shape)

        results: list[Floats] = []
        for start in range(0, max(size, 1), BLOCK):
            for name, column in columns.items():
                block = column[start : start + BLOCK].astype(np.float64, copy=False)
                check(block, name, wanted[name].annotation == "Latitudes")
                if places.get(name, math.inf) < len(args):
                    positional[places[name]] = block
                else:
                    keywords[name] = block
            value = formula(*positional, **keywords)
            parts = value if isinstance(value, tuple) else (value,)
            results = results or [np.empty(size) for _ in parts]
            for result, part in zip(results, parts, strict=True):
                np.add(part, 0.0, out=result[start : start + BLOCK])  # as quick as a copy, and turns −0.0 into 0.0

        shaped: list[Any] = [result.reshape(shape) if shape else float(result[0]) for result in results]
        return type(value)(*shaped) if isinstance(value, tuple) else shaped[0]

    return wrapper
