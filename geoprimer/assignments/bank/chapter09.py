"""Earth rotation and time."""

from __future__ import annotations

import numpy as np

import geoprimer as gp
from geoprimer.assignments.dice import Dice
from geoprimer.assignments.problems import Asked, Given, Task, problem
from geoprimer.rotation import Chain, EarthOrientation, sidereal_time

# South, north, west and east, in degrees: inland Australia, southern Africa and North America.
LAND = (-30, -22, 120, 145), (-28, -15, 20, 30), (33, 45, -103, -90)


@problem("9a", "A longitude from one star")
def longitude_from_a_star(dice: Dice) -> Task:
    # Through these years Δψ stays below −10″, so the mean sidereal time will not do.
    week, rough = dice.whole(2056, 2225), dice.number(-170, 170)
    local = dice.number(-10_800, 10_800, 3)  # from midnight, so that it is dark
    seconds = round(86_400 * dice.whole(1, 6) + local - 240 * rough, 3)
    dut1 = dice.choice((-1, 1)) * dice.number(0.2, 0.7, 3)
    time, orientation = gp.Time.from_gps_week(week, seconds), EarthOrientation(0, 0, dut1)
    mean, apparent = (float(sidereal_time(time, mean=flag, orientation=orientation)) for flag in (True, False))
    alpha = round((apparent + rough + dice.number(-1, 1, 5)) % 360, 5)
    lon, turn = float(gp.wrap_longitude(alpha - apparent)), 360 / 86_164.1
    return Task(
        r"""
            An expedition needs the astronomic longitude of its camp. In a simulated night, a camera sees a star cross
            the meridian, due south. An old GPS receiver stamps that instant with `week` and `seconds`, in GPS time. It
            has only ten bits for the week, and the year is between 2019 and 2022.

            The star's apparent right ascension `alpha` counts from the true equinox of the date. Take UT1 − UTC from
            `dut1`, and not from any table. Ignore polar motion.

            What did a clock on UTC read? Find the mean sidereal time at Greenwich, and then the camp's longitude.
        """,
        {
            "week": Given(week % 1024, "GPS week, in ten bits"),
            "seconds": Given(seconds, "into that week, seconds"),
            "dut1": Given(dut1, "UT1 − UTC, seconds"),
            "alpha": Given(alpha, "right ascension, degrees"),
        },
        {
            "utc": Asked(
                "time since the last midnight of UTC",
                (seconds - 18) % 86_400,
                0.01,
                "s",
                {
                    "That is GPS time, which has ignored the leap seconds since 1980.": seconds % 86_400,
                    "GPS time is ahead of UTC, not behind.": (seconds + 18) % 86_400,
                },
            ),
            "sidereal": Asked(
                "mean sidereal time at Greenwich",
                mean,
                0.0001,
                "°",
                {
                    "Sidereal time runs with UT1, not with UTC.": (mean - turn * dut1) % 360,
                    "That is the apparent sidereal time. Give the mean one here.": apparent,
                },
                period=360,
            ),
            "lon": Asked(
                "astronomic longitude, positive to the east",
                lon,
                0.0002,
                "°",
                {"The star counts from the true equinox, so use the apparent sidereal time.": lon + apparent - mean},
                period=360,
            ),
        },
    )


@problem("9b", "A laser waits for its echo")
def laser_ranging(dice: Dice) -> Task:
    day = f"{dice.whole(2017, 2024)}-{dice.whole(1, 12):02}-{dice.whole(1, 28):02}"
    utc = f"{day} {dice.whole(0, 23):02}:{dice.whole(0, 59):02}:{dice.whole(0, 59):02}"
    box = dice.choice(LAND)
    lat, lon, height = dice.number(*box[:2], 5), dice.number(*box[2:], 5), dice.number(50, 1500, 1)
    x_p, y_p = dice.number(0, 0.25, 3), dice.number(0.25, 0.5, 3)
    dut1 = dice.choice((-1, 1)) * dice.number(0.35, 0.7, 3)
    chain = Chain(gp.Time(utc, "UTC"), orientation=EarthOrientation(x_p, y_p, dut1))

    # Well to the east or the west, where the Earth's spin shows in the distance and in its rate.
    below = lat + dice.number(-10, 10, 3), lon + dice.choice((-1, 1)) * dice.number(20, 35, 3)
    place = chain.to_inertial(gp.geodetic_to_ecef(*below, dice.number(5700e3, 6000e3)))
    east = np.cross([0, 0, 1], up := place / np.linalg.norm(place))
    east, heading = east / np.linalg.norm(east), np.radians(dice.number(0, 360, 2))
    motion = np.sqrt(gp.GRS80.gm / (place @ up)) * (np.sin(heading) * east + np.cos(heading) * np.cross(up, east))
    position, velocity = place.round(1).tolist(), motion.round(3).tolist()

    r, v = chain.state_to_fixed(position, velocity)
    station = np.array(gp.geodetic_to_ecef(lat, lon, height))
    distance, beneath = float(np.linalg.norm(r - station)), float(np.degrees(np.arctan2(r[1], r[0])))
    sight, lag = (r - station) / distance, gp.GRS80.omega * dut1
    return Task(
        r"""
            A station fires a laser at a satellite. To keep out stray light, it opens its detector only just before the
            echo is due, so it must know the distance beforehand, and how fast that changes.

            A simulated prediction gives the satellite's `position` and `velocity` at the instant `utc`, in the inertial
            frame of J2000. The station is at `lat`, `lon` and `height` on GRS80. Use the section "The whole chain",
            with the Earth's orientation from `x_p`, `y_p` and `dut1`, and not from any table.

            Find the satellite's Earth-fixed longitude, its distance from the station, and the rate of that distance.
            All are for the instant itself: ignore the light's travel time, and the air.
        """,
        {
            "utc": Given(utc, "date and time, UTC"),
            "position": Given(position, "x, y, z, metres"),
            "velocity": Given(velocity, "x, y, z, m/s"),
            "lat": Given(lat, "latitude, degrees"),
            "lon": Given(lon, "longitude, degrees"),
            "height": Given(height, "above the ellipsoid, metres"),
            "x_p": Given(x_p, "the pole towards Greenwich, seconds of arc"),
            "y_p": Given(y_p, "the pole towards 90° W, seconds of arc"),
            "dut1": Given(dut1, "UT1 − UTC, seconds"),
        },
        {
            "satellite_lon": Asked(
                "the satellite's longitude, positive to the east",
                beneath,
                0.0002,
                "°",
                {"The Earth's angle runs with UT1, not with UTC.": beneath + float(np.degrees(lag))},
                period=360,
            ),
            "distance": Asked("distance from the station", distance, 15, "m"),
            "rate": Asked(
                "its rate, positive if it grows",
                float(sight @ v),
                0.05,
                "m/s",
                {"A velocity needs more than the rotation: subtract ω × r.": float(sight @ chain.to_fixed(velocity))},
            ),
        },
    )
