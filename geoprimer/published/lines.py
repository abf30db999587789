"""The published test lines for long geodesics, as printed. All lie on the International ellipsoid of 1924."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from geoprimer.angles import format_angle, parse_angle, wrap_longitude
from geoprimer.ellipsoids import Ellipsoid
from geoprimer.formats.lines import GIVEN
from geoprimer.published.rows import Printed

INTERNATIONAL = Ellipsoid.named("International 1924")

_RAPP = "R. H. Rapp, Geometric Geodesy, Part II, The Ohio State University, 1993"
_VINCENTY = "T. Vincenty, Geodetic inverse solution between antipodal points, DMAAC Geodetic Survey Squadron, 1975"
CITATIONS = {
    "standard": f"{_RAPP}, Tables 1.1 and 1.2. Lines 1 to 4 go back to Rainsford (1955).",
    "antipodal": f"{_RAPP}, Tables 1.3 and 1.4; A to D after {_VINCENTY}. Known to us from public transcriptions; "
    "the longitude differences of E and F were recovered by the direct problem.",
    "backside": f"{_VINCENTY}, Table 2. Known to us from public transcriptions; the letters are ours.",
}
SETS = tuple(CITATIONS)  # the published ones
CITATIONS["mirrored"] = (
    "Ours: the standard lines, mirrored in the equator and moved to start at 170° E. No published line starts in the "
    "south, or off the zero meridian."
)
QUANTITIES = ("lat1", "lat2", "lon2", "distance", "azimuth1", "azimuth2")

# The first longitude is 0, so lon2 is the printed difference. azimuth2 points forward.
_PRINTED = {
    "standard": """
1  37°19′54.95367″  26°07′42.83946″  41°28′35.50729″  4085966.7026  95°27′59.630888″  118°05′58.961608″
2  35°16′11.24862″  67°22′14.77638″  137°47′28.31435″  8084823.8383  15°44′23.748498″  144°55′39.921473″
3  1°00′00.00000″  -0°59′53.83076″  179°17′48.02997″  19959999.9998  88°59′59.998970″  91°00′06.118357″
4  1°00′00.00000″  1°01′15.18952″  179°46′17.84244″  19780006.5588  4°59′59.999953″  174°59′59.884804″
5  41°41′45.88000″  41°41′46.20000″  0°00′00.56000″  16.2839751  52°40′39.390667″  52°40′39.763168″
6  30°00′00.00000″  37°53′32.46584″  116°19′16.68843″  10002499.9999  45°00′00.000004″  129°08′12.326010″
7  37°00′00.00000″  28°15′36.69535″  -2°37′39.52918″  1000000.0000  195°00′00.000000″  193°34′43.74060″
""",
    "antipodal": """
A  41°41′45.88″  -41°41′46.20″  179°59′59.44″  20004566.7228  179°58′49.1625″  0°01′10.8376″
B  0°00′00″  0°00′00″  179°41′49.78063″  19996147.4169  30°00′00.0000″  150°00′00.0000″
C  30°00′00″  -30°00′00″  179°40′00″  19994364.6069  39°24′51.8058″  140°35′08.1942″
D  60°00′00″  -59°59′00″  179°50′00″  20000433.9629  29°11′51.0700″  150°49′06.8680″
E  30°00′00″  -29°50′00″  179°48′00″  19983420.1536  16°02′28.3389″  163°59′10.3369″
F  30°00′00″  -29°55′00″  179°48′00″  19992241.7634  18°38′12.5568″  161°22′45.4373″
""",
    "backside": """
G  41°41′45.88″  41°41′46.20″  0°00′00.56″  40009143.3208  180°00′35.423″  180°00′35.423″
H  0°00′00″  0°00′00″  0°18′10.21937″  40004938.2722  194°28′47.448″  194°28′47.448″
I  30°00′00″  30°00′00″  0°20′00″  40004046.7114  198°30′47.488″  198°30′47.488″
J  60°00′00″  59°59′00″  0°10′00″  40006087.0024  344°56′31.727″  344°56′59.622″
""",
}


@cache
def _value(text: str) -> float:
    return parse_angle(text) if "°" in text else float(text)


@dataclass(frozen=True)
class Line:
    """A test line. ``line["azimuth1"]`` is a value in degrees or metres, and `printed` has the same as text."""

    name: str
    set: str
    printed: dict[str, str]

    def __getitem__(self, quantity: str) -> float:
        return _value(self.printed[quantity])

    def given(self, problem: str) -> tuple[float, float, float, float]:
        """The arguments of ``"inverse"`` or ``"direct"``."""
        lat1, lon1, third, fourth = (self[quantity] for quantity in GIVEN[problem])
        return lat1, lon1, third, fourth

    def tests(self, problem: str) -> bool:
        """A backside line is a geodesic but not the shortest, so it is no answer to the inverse problem."""
        return problem == "direct" or self.set != "backside"


#: By name: the 17 published lines, and the mirrored M1 to M7.
LINES = {
    name: Line(name, kind, {"lon1": "0°00′00″", **dict(zip(QUANTITIES, values, strict=True))})
    for kind, table in _PRINTED.items()
    for name, *values in map(str.split, table.strip().splitlines())
}


def _mirrored(line: Line) -> Line:
    values: dict[str, Any] = {
        "lat1": -line["lat1"],
        "lon1": 170,
        "lat2": -line["lat2"],
        "lon2": wrap_longitude(170 + line["lon2"]),
    }
    values |= {azimuth: (180 - line[azimuth]) % 360 for azimuth in ("azimuth1", "azimuth2")}
    decimals = {quantity: Printed(line.printed[quantity]).decimals for quantity in values}
    texts = {quantity: format_angle(value, decimals[quantity]) for quantity, value in values.items()}
    return Line(f"M{line.name}", "mirrored", line.printed | texts)


LINES |= {f"M{name}": _mirrored(line) for name, line in LINES.items() if line.set == "standard"}


def select(sets: str | Iterable[str] = SETS, problem: str = "direct") -> list[Line]:
    """The lines of these sets that test a problem."""
    wanted = [sets] if isinstance(sets, str) else list(sets)
    if unknown := [name for name in wanted if name not in CITATIONS]:
        raise ValueError(f"no set of lines is named {unknown[0]!r}; the names are: {', '.join(CITATIONS)}")
    if problem not in GIVEN:
        raise ValueError(f"problem must be 'inverse' or 'direct', not {problem!r}")
    if not (lines := [line for line in LINES.values() if line.set in wanted and line.tests(problem)]):
        raise ValueError("the backside lines are not shortest lines, so they test only the direct problem")
    return lines
