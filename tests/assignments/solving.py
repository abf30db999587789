"""Solving a problem again, from its given values alone."""

from geoprimer.assignments.dice import Dice


def hold_to_another_route(problem, solve, throw):
    """`solve` gives the answers in the order in which they are asked."""
    task = problem.task(Dice("test", str(throw)))
    found = solve(**{name: given.value for name, given in task.given.items()})
    for (name, asked), value in zip(task.asked.items(), found, strict=True):
        miss = (value - asked.answer + 180) % 360 - 180 if asked.period else value - asked.answer
        assert abs(miss) < asked.tolerance / 5, name
