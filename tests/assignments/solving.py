"""Solving a problem again, from its given values alone."""

from geoprimer.assignments.dice import Dice


def hold_to_another_route(problem, solve, throw, share=0.2):
    """`solve` gives the answers by name, or in the order in which they are asked, to a `share` of the tolerance."""
    task = problem.task(Dice("test", str(throw)))
    found = solve(**{name: given.value for name, given in task.given.items()})
    found = found if isinstance(found, dict) else dict(zip(task.asked, found, strict=True))
    assert found.keys() == task.asked.keys()
    for name, asked in task.asked.items():
        miss = found[name] - asked.answer
        assert abs((miss + 180) % 360 - 180 if asked.period else miss) < share * asked.tolerance, name
