"""What each chapter needs and how long it takes, for appendix F. `tests/book/test_courses.py` holds it to the book.

A chapter goes by its key, such as ``"5"`` or ``"A"``, and its sections and exercises are counted from 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

# The rule for the hours. It is an estimate, and has not been timed with students.
WORDS_A_MINUTE = 40
FORMULA_MINUTES = 5  # for each one that is displayed
CODE_MINUTES = 3  # for each cell that is not folded
EXPLORER_MINUTES = 5
LECTURE_SHARE = 0.75  # of the time for reading
EXERCISE_MINUTES = 30  # a problem of a sheet too
LAST_EXERCISE_MINUTES = 90


@dataclass(frozen=True)
class Need:
    """The sections 1 to `through` of the chapter `on`. `where` names the sections that need them, if not all do."""

    on: str
    through: int
    where: tuple[int, ...] = ()

    def applies_to(self, sections: Iterable[int]) -> bool:
        return any(not self.where or section in self.where for section in sections)


@dataclass(frozen=True)
class Chapter:
    """A chapter, as someone who plans a course sees it.

    Parameters
    ----------
    key, title, short
        Its number or letter, its name in a table, and its name on the map.
    needs
        What must have been read.
    quotes
        Chapters from which it takes only a result that it states, or a function that it calls.
    background
        The mathematics and physics that it uses.
    sections
        The minutes of reading for each heading before the summary. The opening counts with the first.
    exercises, problems
        For each exercise, and for the problems a and b of the sheets, the last section that it rests on.
    """

    key: str
    title: str
    short: str
    needs: tuple[Need, ...]
    quotes: tuple[str, ...]
    background: str
    sections: Mapping[str, int]
    exercises: tuple[int, ...]
    problems: tuple[int, ...]

    def reading_hours(self, sections: Iterable[int] | None = None) -> float:
        """For some sections, or for all."""
        minutes = dict(enumerate(self.sections.values(), start=1))
        return sum(minutes[section] for section in (minutes if sections is None else sections)) / 60

    def exercise_hours(self, numbers: Iterable[int] | None = None) -> float:
        """For some exercises, or for all."""
        last = len(self.exercises)
        numbers = range(1, last + 1) if numbers is None else numbers
        return sum(LAST_EXERCISE_MINUTES if number == last else EXERCISE_MINUTES for number in numbers) / 60


def road_to(goal: str, *, whole: bool = False) -> dict[str, int]:
    """How many sections of each chapter lead to the end of `goal`, in the order of reading.

    With `whole`, a chapter that is begun is read to its end, which may call for further ones.
    """
    road = {goal: len(CHAPTERS[goal].sections)}
    for key in reversed(CHAPTERS):  # a chapter needs only earlier ones, so one pass backwards finds all
        for need in CHAPTERS[key].needs:
            if need.applies_to(range(1, road.get(key, 0) + 1)):
                through = len(CHAPTERS[need.on].sections) if whole else need.through
                road[need.on] = max(road.get(need.on, 0), through)
    return {key: road[key] for key in CHAPTERS if key in road}


def road_hours(road: Mapping[str, int]) -> float:
    """The hours of reading along a road."""
    return sum(CHAPTERS[key].reading_hours(range(1, through + 1)) for key, through in road.items())


def direct_needs() -> list[tuple[str, str]]:
    """The pairs (earlier, later) of the map: every need that does not follow from a chain of others."""
    pairs = []
    for key, chapter in CHAPTERS.items():
        needed = dict.fromkeys(need.on for need in chapter.needs)
        implied = {earlier for other in needed for earlier in road_to(other, whole=True) if earlier != other}
        pairs += [(other, key) for other in needed if other not in implied]
    return pairs


_AFTER_THE_SIGNALS = tuple(range(3, 11))

# In the order of reading, which has appendix A after chapter 3.
_CHAPTERS = (
    Chapter(
        "1",
        "GRS80",
        "GRS80",
        needs=(),
        quotes=(),
        background="partial derivatives and Taylor series; Newton's gravitation, and the idea of a potential",
        sections={
            "Why a spinning Earth cannot be round": 15,
            "The four numbers": 15,
            "The shape in three lines": 40,
            "The exact field": 50,
            "Gravity on the ellipsoid": 40,
            "Gravity above the ellipsoid": 25,
            "Other systems: 1930, 1967 and WGS84": 20,
            "The real Earth": 20,
            "Where it goes wrong": 5,
        },
        exercises=(3, 5, 7, 4, 2, 3),
        problems=(6, 5),
    ),
    Chapter(
        "2",
        "Reference ellipsoids",
        "Ellipsoids",
        needs=(),
        quotes=("1",),
        background="trigonometry, derivatives and integrals, the binomial series",
        sections={
            "The meridian ellipse": 20,
            "Three latitudes": 30,
            "Two radii of curvature": 40,
            "The meridian arc": 30,
            "Areas": 10,
            "Two arcs give an ellipsoid": 25,
            "The catalogue": 15,
            "When a plane or a sphere will do": 10,
            "Where it goes wrong": 5,
        },
        exercises=(1, 3, 3, 4, 5, 6),
        problems=(5, 3),
    ),
    Chapter(
        "3",
        "Coordinates and local frames",
        "Coordinates",
        needs=(Need("2", 3),),
        quotes=(),
        background="matrices up to their eigenvectors, partial derivatives",
        sections={
            "From latitude to x, y, z": 20,
            "The way back": 45,
            "Turning a frame": 15,
            "East, north, up": 50,
            "Carrying the errors along": 30,
            "Down to the ellipsoid": 15,
            "Angles as people write them": 5,
            "Where it goes wrong": 5,
        },
        exercises=(4, 7, 4, 4, 6, 5, 4),
        problems=(4, 5),
    ),
    Chapter(
        "A",
        "Least squares",
        "Adjustment",
        needs=(Need("3", 5),),
        quotes=(),
        background="matrices and their inverses; the statistics are explained on the way",
        sections={
            "Observation equations": 20,
            "The smallest corrections": 20,
            "Were the measurements as good as claimed?": 15,
            "Finding a blunder": 35,
            "When the data cannot decide": 10,
            "Equations that are not linear": 20,
            "Where it goes wrong": 5,
        },
        exercises=(2, 2, 2, 4, 6),
        problems=(),
    ),
    Chapter(
        "4",
        "The Helmert transformation",
        "Helmert",
        needs=(Need("3", 4), Need("A", 4, (4, 5, 6, 8))),
        quotes=(),
        background="the cross product; complex numbers in section 6",
        sections={
            "Why two frames differ": 15,
            "Seven parameters": 35,
            "There and back": 20,
            "Estimating the parameters": 45,
            "Four models, one transformation": 30,
            "In the plane, and at any angle": 15,
            "Fourteen parameters": 15,
            "Your own points": 5,
            "Where it goes wrong": 5,
        },
        exercises=(2, 2, 3, 6, 7, 4),
        problems=(7, 4),
    ),
    Chapter(
        "5",
        "Transverse Mercator and UTM",
        "UTM",
        needs=(Need("2", 3), Need("2", 4, (4,))),
        quotes=("3", "4", "13"),
        background="hyperbolic functions, and products of complex numbers",
        sections={
            "No map is true": 35,
            "Mercator's map": 20,
            "Conformal maps are complex functions": 15,
            "The transverse Mercator projection": 90,
            "From the ellipsoid to the grid": 35,
            "Strips and zones": 25,
            "Where it goes wrong": 5,
            "Your own points": 5,
        },
        exercises=(6, 2, 7, 4, 5, 6),
        problems=(2, 6),
    ),
    Chapter(
        "6",
        "Polar, conic and oblique projections",
        "Other grids",
        needs=(Need("5", 6), Need("3", 3, (3,))),
        quotes=("2",),
        background="the complex exponential",
        sections={
            "Around a pole": 40,
            "Along a parallel": 60,
            "Along any line": 55,
            "A grid for a country": 20,
            "Where it goes wrong": 5,
        },
        exercises=(2, 4, 2, 2, 4, 1, 3),
        problems=(1, 2),
    ),
    Chapter(
        "7",
        "The gravity field and the geoid",
        "Geoid",
        needs=(Need("1", 2),),
        quotes=(),
        background="gradients, and means over a sphere; it helps to have met Fourier series",
        sections={
            "Level surfaces and plumb lines": 20,
            "What the ellipsoid leaves over": 30,
            "Waves on a sphere": 30,
            "From a map to coefficients, and back": 35,
            "The geoid from orbit: 1966 and 1996": 15,
            "The geoid from gravity": 75,
            "Using EGM96": 5,
            "Where it goes wrong": 5,
        },
        exercises=(2, 3, 6, 7, 4, 5, 6),
        problems=(2, 6),
    ),
    Chapter(
        "8",
        "Heights",
        "Heights",
        needs=(Need("7", 2), Need("A", 3, (6,))),
        quotes=("1",),
        background="work and potential",
        sections={
            "What a level measures": 15,
            "Two routes over a mountain": 25,
            "Geopotential numbers": 10,
            "Three ways back to metres": 75,
            "Where is zero?": 5,
            "A levelling net": 10,
            "Levelling by satellite": 20,
            "Where it goes wrong": 5,
        },
        exercises=(4, 4, 4, 4, 7, 6, 4),
        problems=(5, 6),
    ),
    Chapter(
        "9",
        "Earth rotation and time",
        "Rotation",
        needs=(Need("1", 2), Need("3", 3)),
        quotes=(),
        background=(
            "the cross product, and complex numbers in section 6; torque and angular momentum are explained on the way"
        ),
        sections={
            "Two frames": 10,
            "Five clocks": 20,
            "Counting days": 20,
            "The daily spin": 20,
            "The axis among the stars": 55,
            "The axis in the crust": 45,
            "The whole chain": 30,
            "Where it goes wrong": 5,
        },
        exercises=(3, 2, 4, 4, 6, 5, 6),
        problems=(5, 7),
    ),
    Chapter(
        "10",
        "Orbits",
        "Orbits",
        needs=(Need("9", 1), Need("9", 5, (4, 6, 7)), Need("3", 4), Need("1", 3, (5, 6))),
        quotes=("2", "7", "A"),
        background="derivatives of vectors, the cross product; Newton's laws of motion",
        sections={
            "Why an ellipse": 45,
            "Where on the ellipse": 20,
            "Six elements": 15,
            "The view from the ground": 20,
            "Step by step": 35,
            "The bulge turns the plane": 40,
            "A satellite as a mere target": 20,
            "Where it goes wrong": 5,
        },
        exercises=(1, 3, 3, 4, 5, 7, 6, 6),
        problems=(2, 6),
    ),
    Chapter(
        "11",
        "GNSS: a position from real signals",
        "GNSS code",
        needs=(
            Need("3", 4),
            Need("9", 3, _AFTER_THE_SIGNALS),
            Need("10", 3, _AFTER_THE_SIGNALS),
            Need("A", 6, _AFTER_THE_SIGNALS),
        ),
        quotes=("4",),
        background="waves and their frequencies; what it takes from relativity is quoted",
        sections={
            "Clocks in the sky": 20,
            "What the receiver writes down": 15,
            "Where the satellites are": 20,
            "Four unknowns": 10,
            "Seven corrections": 65,
            "How good is a position?": 20,
            "Weights, a second system, and a liar": 25,
            "Help from the ground": 5,
            "Where it goes wrong": 5,
            "Your own files": 5,
        },
        exercises=(2, 5, 6, 6, 6, 7, 8),
        problems=(5, 6),
    ),
    Chapter(
        "12",
        "GNSS: millimetres from the carrier",
        "Carrier",
        needs=(Need("11", 6), Need("A", 2)),
        quotes=(),
        background="quadratic forms and triangular matrices, the normal distribution",
        sections={
            "A ruler without numbers": 35,
            "Differences": 25,
            "Cycle slips": 10,
            "The float solution": 15,
            "Integer least squares": 60,
            "How long must we stay?": 10,
            "Classes of accuracy": 10,
            "Where it goes wrong": 5,
            "Your own files": 5,
        },
        exercises=(1, 2, 3, 5, 7, 3, 5),
        problems=(2, 5),
    ),
    Chapter(
        "13",
        "Long geodesics",
        "Geodesics",
        needs=(Need("2", 4), Need("3", 4)),
        quotes=(),
        background="integrals and power series; angular momentum, once",
        sections={
            "Three kinds of straight": 25,
            "Clairaut's relation": 20,
            "The auxiliary sphere": 40,
            "The test lines": 10,
            "Eight methods": 65,
            "Along the line, and inside it": 20,
            "Where it goes wrong": 5,
            "Score a program of your own": 5,
        },
        exercises=(2, 2, 6, 3, 5, 6, 5, 3),
        problems=(3, 6),
    ),
    Chapter(
        "14",
        "Near the antipode",
        "Antipode",
        needs=(Need("13", 6),),
        quotes=(),
        background="Newton's method, and when an iteration converges",
        sections={
            "Lift-off": 50,
            "Round and round": 20,
            "The astroid": 40,
            "Why the iteration fails": 20,
            "Vincenty's remedy": 15,
            "An inverse that cannot fail": 30,
            "Where it goes wrong": 5,
        },
        exercises=(3, 1, 3, 2, 4, 6),
        problems=(1, 3),
    ),
    Chapter(
        "15",
        "Datum transformations",
        "Datums",
        needs=(Need("3", 4), Need("3", 6, (4, 5, 6, 7)), Need("4", 3), Need("7", 2, (5, 6, 7)), Need("A", 2, (8,))),
        quotes=("13",),
        background="total differentials",
        sections={
            "One pair of numbers, many places": 15,
            "The rigorous route": 15,
            "A catalogue of datums": 25,
            "Molodensky's formulas": 40,
            "Changes at the origin": 25,
            "Azimuths change too": 10,
            "Projected, or developed?": 10,
            "Where seven parameters fail": 50,
            "Your own points": 5,
            "Where it goes wrong": 5,
        },
        exercises=(4, 2, 3, 2, 5, 3, 8, 8),
        problems=(6, 8),
    ),
    Chapter(
        "16",
        "Determining a datum and an ellipsoid",
        "New datums",
        needs=(Need("15", 6), Need("7", 2), Need("A", 3), Need("2", 6, (4,)), Need("1", 3, (7,))),
        quotes=(),
        background="covariance matrices",
        sections={
            "Pinning an ellipsoid to the ground": 30,
            "Laplace's condition": 30,
            "The geoid from the stars": 10,
            "The arc method": 15,
            "The area method": 30,
            "Merging with a space network": 30,
            "The mean Earth ellipsoid": 25,
            "Where it goes wrong": 5,
        },
        exercises=(2, 3, 1, 4, 5, 7, 7, 5, 6),
        problems=(3, 6),
    ),
    Chapter(
        "17",
        "Three-dimensional geodesy",
        "Networks",
        needs=(Need("3", 5), Need("A", 6), Need("16", 3)),
        quotes=(),
        background="block matrices and rank; the refraction of light is explained on the way",
        sections={
            "A valley to survey": 15,
            "What the instrument sees": 20,
            "Refraction": 30,
            "The observation equations": 30,
            "One station by hand": 10,
            "The datum": 35,
            "The whole valley": 20,
            "Hunting a blunder": 20,
            "A published network": 5,
            "Where it goes wrong": 5,
            "Your own network": 5,
        },
        exercises=(3, 3, 6, 4, 6, 6, 7, 6),
        problems=(4, 5),
    ),
)
CHAPTERS = {chapter.key: chapter for chapter in _CHAPTERS}
