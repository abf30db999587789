"""The benchmark compares like with like, and can fail. Nothing is timed here."""

import numpy as np
import pytest

from benchmarks import classroom
from benchmarks.library import Row, duration, misses
from benchmarks.problems import problems

GOOD = Row(ours=5e-4, theirs=1.2e-3, ratio=2.4, apart=1e-8, spare_bytes=2e7)


@pytest.mark.parametrize("count", [1, 2000])
def test_both_libraries_are_given_the_same_problem_and_an_error_shows(count):
    for problem in problems(count):
        ours, theirs = problem.ours(), problem.theirs()
        assert np.max(problem.apart(ours, theirs)) < (2e-6 if problem.name == "from Cartesian" else 3e-8)
        assert np.max(problem.apart([ours[0] + 0.001, *ours[1:]], theirs)) > 0.0009


@pytest.mark.parametrize(
    ("count", "change", "words"),
    [
        (1, {"ours": 1.1e-3}, "1 ms"),
        (10**6, {"ratio": 1.99}, "2 times"),
        (10**7, {"ratio": 1.8}, "linear"),
        (10**7, {"spare_bytes": 1.01e8}, "100 MB"),
        (1000, {"apart": np.nan}, "of pyproj"),
    ],
)
def test_each_target_can_be_missed(count, change, words):
    rows = {("a", size): GOOD for size in (1, 1000, 10**6, 10**7)}
    assert misses(rows) == []
    (text,) = misses(rows | {("a", count): GOOD._replace(**change)})
    assert words in text


def test_times_are_written_in_their_own_unit():
    assert list(map(duration, (12.34, 0.5, 1.5e-6, 9.999e-4))) == ["12.3 s", "500 ms", "1.5 µs", "1 ms"]


def test_the_classrooms_summary_and_chapters():
    assert classroom.summary(range(100, 0, -1)) == (50.5, 95, 100) and classroom.summary([3]) == (3, 3, 3)
    assert classroom.pages_with_sliders(1) == ["book/01-grs80.html"] and len(classroom.pages_with_sliders(None)) > 15


@pytest.mark.parametrize("arguments", [["--students", "0"], ["--chapter", "99"]])
def test_the_classroom_refuses_bad_arguments(arguments):
    with pytest.raises(SystemExit, match="2"):
        classroom.main(arguments)
