"""Problems on the Helmert transformation."""

from __future__ import annotations

import numpy as np

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem


@problem("4a", "Is the slope sliding?")
def sliding_slope(dice: Dice) -> Task:
    place = dice.number(47.5, 51, 5), dice.number(7, 20, 5), dice.number(300, 900, 2)
    epoch1, epoch2 = dice.number(2009, 2015, 1), dice.number(2022, 2026, 1)
    years, frame = epoch2 - epoch1, gp.coordinates.enu_rotation(*place[:2])
    first = np.round(gp.geodetic_to_ecef(*place), 4).tolist()
    to_itrf = gp.helmert.frame_transformation("ETRF2000", "ITRF2020")
    start = np.array(to_itrf.apply(*first, epoch1))
    plate = np.array(gp.helmert.plate_velocity(*start, "Eurasia"))
    creep = gp.polar_to_enu(dice.number(0, 359.9, 1), dice.number(100, 115), dice.number(0.008, 0.045, 5))
    second = np.round(start + years * (plate + frame.T @ creep), 4).tolist()

    apparent, moved = 1000 * frame @ np.subtract(second, first), 1000 * frame @ (second - start)
    east, north, _ = moved / years - 1000 * frame @ plate
    too_late = 1000 * frame @ np.subtract(second, to_itrf.apply(*first, epoch2))
    text = """
        A simulated mark stands on a slope above a village in central Europe. An old survey gave it the coordinates
        `first`, in ETRF2000 at `epoch1`. A new one gives `second`, in ITRF2020 at `epoch2`. They differ, and the
        village wants to know how much of the difference is a landslide. East and north are those of the mark, on
        GRS80, and a movement to the west is negative. `gp.helmert.frame_transformation` knows both frames.

        1. Subtract the old coordinates from the new, as they stand. How far east does the mark seem to have moved?
        2. Change the old coordinates' frame to ITRF2020. How far east has the mark moved in that frame?
        3. Firm ground there moves with the plate `"Eurasia"` of `gp.helmert.plate_velocity`. Find the mark's
           horizontal speed against firm ground, and the azimuth towards which it slides, clockwise from north.
           Stay in ITRF2020: firm ground is not quite at rest in ETRF2000.
        """
    return Task(
        text,
        {
            "first": Given(first, "x, y, z in ETRF2000, m"),
            "epoch1": Given(epoch1, "epoch of the old survey, years"),
            "second": Given(second, "x, y, z in ITRF2020, m"),
            "epoch2": Given(epoch2, "epoch of the new survey, years"),
        },
        {
            "apparent_east": Asked("apparent movement to the east", float(apparent[0]), 1, "mm"),
            "moved_east": Asked(
                "movement to the east in ITRF2020",
                float(moved[0]),
                1,
                "mm",
                {"Change the frame at the old coordinates' own epoch.": too_late[0]},
            ),
            "speed": Asked("horizontal speed against the plate", float(np.hypot(east, north)), 0.1, "mm a year"),
            "azimuth": Asked(
                "azimuth of the slide", float(np.degrees(np.arctan2(east, north)) % 360), 0.5, "degrees", period=360
            ),
        },
    )


@problem("4b", "A pillar that was moved")
def moved_pillar(dice: Dice) -> Task:
    centre = dice.number(42, 58, 3), dice.number(0, 40, 3), 0
    count, turn = 7, dice.number(0, 359)
    azimuths = [turn + 360 * i / count + dice.number(-15, 15) for i in range(count)] + [dice.number(0, 359)]
    reaches = [dice.number(15_000, 30_000) for _ in range(count)] + [dice.number(35_000, 60_000)]
    lat, lon, _ = gp.ecef_to_geodetic(*gp.enu_to_ecef(*gp.polar_to_enu(azimuths, 90, reaches), *centre))
    heights = [dice.number(100, 900, 2) for _ in azimuths]
    points = np.column_stack(gp.geodetic_to_ecef(lat, lon, heights)).round(2)
    old, site = points[:count], points[count]
    shift, angles = [dice.number(-500, 500) for _ in range(3)], [dice.number(-4, 4, 2) for _ in range(3)]
    truth = gp.Helmert(shift, angles, dice.number(-12, 12, 2), convention="coordinate_frame")
    errors = np.array([[dice.noise(0.02) for _ in range(3)] for _ in range(count)])
    bad = dice.whole(0, count - 1)
    blunder = gp.polar_to_enu(dice.number(0, 359), 90, dice.number(0.7, 2.5, 3))
    errors[bad] += gp.coordinates.enu_rotation(lat[bad], lon[bad]).T @ blunder
    new = (np.column_stack(truth.apply(*old.T)) + errors).round(2)

    fit = gp.Helmert.fit(old, new, convention="coordinate_frame")
    statistic = fit.blunder_test().statistic
    suspect = int(np.argmax(statistic))
    clean = gp.Helmert.fit(np.delete(old, suspect, 0), np.delete(new, suspect, 0), convention="coordinate_frame")
    text = """
        Seven simulated pillars have Earth-centred coordinates in an `old` frame and in a `new` one, in the same order.
        The corner of a building site, `site`, is known in the old frame alone, and lies outside their ring. Between
        the two surveys one pillar was knocked over, and put up again in the wrong place. Nobody knows which.

        Fit Helmert transformations from the old frame to the new, with seven parameters, the small-angle matrix, and
        equal weights for all coordinates. No answer depends on the convention for the angles' signs.

        1. Fit all seven pillars, and give the change of scale $s$.
        2. Find each pillar's misfit $T$, as in the section "Estimating the parameters" of chapter 4. Give the
           largest.
        3. Leave that pillar out, and fit again. How far, in space, is its `new` place from where this fit puts it?
        4. What would it have cost to miss it? Transform `site` by both fits, and give the distance between the results.
        """
    return Task(
        text,
        {
            "old": Given(old.tolist(), "x, y, z of each pillar, m"),
            "new": Given(new.tolist(), "x, y, z of each pillar, m"),
            "site": Given(site.tolist(), "x, y, z in the old frame, m"),
        },
        {
            "scale": Asked("s from all seven pillars", fit.scale, 0.02, "ppm"),
            "misfit": Asked(
                "the largest T",
                float(statistic[suspect]),
                0.1,
                mistakes={"That is T². Take its root.": statistic[suspect] ** 2},
            ),
            "moved": Asked(
                "how far the pillar was moved",
                float(np.linalg.norm(clean.apply(*old[suspect]) - new[suspect])),
                0.002,
                "m",
                {
                    "That is its residual in the first fit, which has absorbed part of the blunder.": float(
                        np.linalg.norm(fit.residuals[suspect])
                    )
                },
            ),
            "cost": Asked(
                "distance between the two results for the site",
                float(np.linalg.norm(np.subtract(fit.apply(*site), clean.apply(*site)))),
                0.002,
                "m",
            ),
        },
    )
