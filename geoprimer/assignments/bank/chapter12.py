"""GNSS: millimetres from the carrier."""

from __future__ import annotations

import numpy as np
from numpy.linalg import inv

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem

L1, L2, WIDE = (299_792_458 / (multiple * 10.23e6) for multiple in (154, 120, 154 - 120))


@problem("12a", "Down the wide lane")
def wide_lane(dice: Dice) -> Task:
    # A row for the rover and one for the base; a column for the reference and one for the other satellite.
    far = [dice.number(20_300e3, 21_000e3, 3), dice.number(21_500e3, 24_000e3, 3)]
    paths = np.array([[one + dice.number(-400, 400, 4) for one in far], far])
    paths += [[dice.number(-3e4, 3e4, 4)] for _ in range(2)]  # the receivers' clocks
    l1, l2 = (
        np.array(
            [[path / wave + dice.whole(-9999, 9999) + dice.number(-0.004, 0.004, 4) for path in row] for row in paths]
        ).round(3)
        for wave in (L1, L2)
    )
    true, phase1, phase2 = (float(np.diff(table[0] - table[1])[0]) for table in (paths, l1, l2))
    # Over half a wave of L1, and under half a wave of the wide lane.
    code = round(true + dice.choice((-1, 1)) * dice.number(0.13, 0.33, 2), 2)

    wide = round(phase1 - phase2 - code / WIDE)
    n1, hasty = round(phase1 - WIDE * (phase1 - phase2 - wide) / L1), round(phase1 - code / L1)
    return Task(
        r"""
            A receiver on a dam watches for movements of millimetres, against a base a few hundred metres away. After a
            power cut it must find its whole numbers again. Do that for one pair of GPS satellites, without a search.

            The four lists hold simulated phases of one epoch, in cycles: first that of the reference satellite, then
            that of the other. Differences are the rover less the base, and the other satellite less the reference. On
            so short a line the air cancels, and each phase, once it is in metres, obeys
            $\nabla\Delta\Phi = \nabla\Delta\rho + \lambda\,\nabla\Delta N$, with a millimetre or two of noise. L1 and
            L2 are 154 and 120 times 10.23 MHz.

            The double difference of the pseudoranges, `code`, gives $\nabla\Delta\rho$ within 0.35 m. That is too rough
            to count waves of L1, but it will do for the wide lane. Find the double difference of L1 in metres, the wide
            lane's whole number, then that of L1, and last $\nabla\Delta\rho$ from the phase of L1 alone.
        """,
        {
            "rover_l1": Given(l1[0].tolist(), "cycles"),
            "base_l1": Given(l1[1].tolist(), "cycles"),
            "rover_l2": Given(l2[0].tolist(), "cycles"),
            "base_l2": Given(l2[1].tolist(), "cycles"),
            "code": Given(code, "double difference of the pseudoranges, metres"),
        },
        {
            "double": Asked("∇ΔΦ on L1", L1 * phase1, 0.001, "m"),
            "n_wide": Asked("the whole number ∇ΔN₁ − ∇ΔN₂", float(wide), 0.01, "cycles"),
            "n_1": Asked(
                "the whole number ∇ΔN₁",
                float(n1),
                0.01,
                "cycles",
                {"The code is too rough for L1. Take the distance from the wide lane.": float(hasty)},
            ),
            "rho": Asked(
                "∇Δρ from L1",
                L1 * (phase1 - n1),
                0.001,
                "m",
                {"You are whole waves off. Count them with the wide lane, not with the code.": L1 * (phase1 - hasty)},
            ),
        },
    )


@problem("12b", "The tide in one epoch")
def pontoon(dice: Dice) -> Task:
    D = np.column_stack([-np.ones(5), np.eye(5)])
    while True:  # until the fix can be believed, and the two short cuts show
        elevations = [dice.number(low, low + 9, 1) for low in (76, 60, 48, 37, 26, 15)]
        sine = np.sin(np.radians(elevations))
        g, single = -D @ sine, 2 * (1 + 1 / sine**2)
        true = dice.number(-2, 2, 4)
        code_noise, phase_noise = (D @ [dice.noise(sigma * v**0.5) for v in single] for sigma in (0.2, 0.002))
        codes = (g * true + code_noise).round(2)
        phases = (g * true + L1 * np.array([dice.whole(-20, 20) for _ in g]) + phase_noise).round(4)

        # With an ambiguity for each phase, the float height is that of the codes alone.
        cofactor = D * single @ D.T
        weight, diagonal = inv(cofactor) @ g, g / np.diag(cofactor)
        floating, uncorrelated = weight @ codes / (weight @ g), diagonal @ codes / (diagonal @ g)
        ambiguities = (phases - g * floating) / L1
        Q_a = (0.002**2 * cofactor + 0.2**2 / (weight @ g) * np.outer(g, g)) / L1**2
        found = gp.gnss.integer_least_squares(ambiguities, Q_a)
        fixed, rounded = (
            weight @ (codes / 0.2**2 + (phases - L1 * whole) / 0.002**2) / (weight @ g) / (0.2**-2 + 0.002**-2)
            for whole in (found.integers[0], ambiguities.round())
        )
        is_sound = found.success_rate > 0.95 and 3.5 < found.ratio < 40 and abs(fixed - true) < 0.03
        if is_sound and abs(floating - uncorrelated) > 0.01 and abs(fixed - rounded) > 0.01:
            break
    return Task(
        r"""
            A pontoon slides up and down its piles with the tide, and a harbour reads the depth of its channel from the
            GPS antenna on it. The antenna cannot move sideways, so its only unknown coordinate is its rise $u$ above a
            guessed place. It is the rover, and a base stands close by.

            One simulated epoch has six satellites, at the `elevations` $\eta$. The first is the reference. `codes` and
            `phases` are the five double differences on L1: rover less base, and each other satellite less the
            reference. What the model gives for the guessed place has been subtracted. A rise shortens the distance to
            a satellite by $u\sin\eta$, and each phase also holds $\lambda\,\nabla\Delta N$, with
            $\lambda$ = 0.190 293 673 m.

            One receiver's measurement has the variance $\sigma^2(1 + 1/\sin^2\eta)$, with $\sigma$ = 0.2 m for a code
            and 2 mm for a phase. Use codes and phases together, with the full covariance of the double differences.

            Find $u$ in the float solution, and its standard deviation without the variance factor. Then find the whole
            numbers by integer least squares, and give the ratio of the ratio test, and $u$ in the fixed solution.
        """,
        {
            "elevations": Given(elevations, "degrees"),
            "codes": Given(codes.tolist(), "metres"),
            "phases": Given(phases.tolist(), "metres"),
        },
        {
            "u_float": Asked(
                "rise in the float solution",
                float(floating),
                0.001,
                "m",
                {
                    "The double differences share the reference's noise. Use their whole covariance.": float(
                        uncorrelated
                    )
                },
            ),
            "sigma_float": Asked(
                "its standard deviation",
                float(0.2 / np.sqrt(weight @ g)),
                0.0005,
                "m",
                {"A single difference has the variance of two receivers.": float(0.2 / np.sqrt(2 * weight @ g))},
            ),
            "ratio": Asked("second least q over the least", found.ratio, 0.02),
            "u_fixed": Asked(
                "rise in the fixed solution",
                float(fixed),
                0.0005,
                "m",
                {"Rounding the ambiguities one by one gives the wrong ones here. Search.": float(rounded)},
            ),
        },
    )
