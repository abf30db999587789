"""What every problem of the bank must be. Their answers are held to other libraries in test_bank_*.py."""

import keyword
import math
import statistics
from collections import Counter

import pytest

from geoprimer.assignments import bank, marking, sheets
from geoprimer.assignments.dice import Dice
from geoprimer.publishing import sources

PROBLEMS = bank.problems()


def test_every_chapter_has_two_problems_of_its_own():
    chapters = {int(label) for label in map(sources.label, sources.pages()) if label.isdigit()} - {0}
    counts = Counter(problem.chapter for problem in PROBLEMS)
    assert set(counts) == chapters and min(counts.values()) >= 2
    assert len({problem.label for problem in PROBLEMS}) == len(PROBLEMS)
    book = "".join(path.read_text(encoding="utf-8") for path in sources.notebooks())
    assert [problem.title for problem in PROBLEMS if f"Exercise: {problem.title}" in book] == []


def shared(task):
    return [(name, asked.meaning, asked.unit, asked.tolerance, asked.period) for name, asked in task.asked.items()]


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.label)
def test_a_problem_is_well_posed_and_a_classmates_answers_are_wrong(problem):
    tasks = [problem.task(Dice("class", str(student))) for student in range(12)]
    assert tasks[0] == problem.task(Dice("class", "0"))
    for task in tasks:
        assert shared(task) == shared(tasks[0])  # the key has these once for all students
        names = [*task.given, *task.asked]
        assert len(set(names)) == len(names) and not {"np", "gp", "hand_in"} & set(names)
        assert all(name.isidentifier() and not keyword.iskeyword(name) for name in names)
        printed = {}
        exec("\n".join(sheets.assignment(name, given) for name, given in task.given.items()), {}, printed)
        assert printed == {name: given.value for name, given in task.given.items()}
        for asked in task.asked.values():
            assert type(asked.answer) is float and math.isfinite(asked.answer) and asked.tolerance > 0
            assert "|" not in asked.meaning + asked.unit  # they stand in a table
            assert not any(marking.is_right(wrong, asked) for wrong in asked.mistakes.values())
    for name in tasks[0].asked:
        pairs = [(one.asked[name], other.asked[name]) for one in tasks for other in tasks if one is not other]
        assert statistics.mean(marking.is_right(one.answer, other) for one, other in pairs) < 0.1, name


def test_the_dice_are_hmac_sha256_of_a_counter():
    # printf '["a", 1]' | openssl dgst -sha256 -hmac secret
    assert Dice("secret", "a").word() == "a7d651ccc65a610b"


def test_the_dice_reach_both_ends_and_their_noise_is_normal():
    dice = Dice("secret")
    assert {dice.number(-0.1, 0.1, 1) for _ in range(100)} == {-0.1, 0, 0.1}
    assert {dice.choice("abc") for _ in range(100)} == set("abc")
    noise = [dice.noise(2) for _ in range(4000)]
    assert statistics.mean(noise) == pytest.approx(0, abs=4 * 2 / 4000**0.5)
    assert statistics.stdev(noise) == pytest.approx(2, abs=4 * 2 / 8000**0.5)
