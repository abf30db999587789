"""The library beside pyproj, on one core. The exit status is 1 if a target is missed.

Usage: python -m benchmarks.library [POINTS ...]

The two take turns, so that a busy machine slows both. A time is the median of the turns, and a ratio the median of
their ratios. Where NumPy uses AVX-512, all is measured a second time without it.
"""

import argparse
import os
import platform
import re
import statistics
import subprocess
import sys
import timeit
import tracemalloc
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyproj

from benchmarks.problems import Problem, problems

SIZES = 1, 1000, 10**6, 10**7
RATIO, SCALAR_S, IMPORT_S, SPARE_BYTES, GROWTH = 2, 1e-3, 0.05, 100e6, 1.25
APART_M = 1e-5  # PROJ's one step from Cartesian coordinates is good to about a micrometre


class Row(NamedTuple):
    ours: float
    theirs: float
    ratio: float
    apart: float
    spare_bytes: float


def measure(problem: Problem, count: int) -> Row:
    if count < 10**6:
        problem.ours()  # tables are read on first use
    tracemalloc.start()
    results = problem.ours()
    spare = tracemalloc.get_traced_memory()[1] - 8 * count * len(results)
    tracemalloc.stop()
    apart = float(np.max(problem.apart(results, problem.theirs())))
    del results

    calls, turns = (50, 21) if count < 10**5 else (1, 15) if count <= 10**6 else (1, 7)
    pairs = [
        [timeit.timeit(call, number=calls) / calls for call in (problem.ours, problem.theirs)] for _ in range(turns)
    ]
    ours, theirs = np.transpose(pairs)
    return Row(np.median(ours), np.median(theirs), np.median(theirs / ours), apart, spare)


def misses(rows: dict[tuple[str, int], Row]) -> list[str]:
    """The targets that are not met. Growth is judged beside pyproj's, which treats one point after another."""
    found = []
    for (name, count), row in rows.items():
        million = rows.get((name, 10**6), row)
        for missed, target in (
            (not row.apart < APART_M, f"within {APART_M:g} m of pyproj"),
            (row.spare_bytes > SPARE_BYTES, f"under {SPARE_BYTES / 1e6:.0f} MB"),
            (count == 1 and row.ours > SCALAR_S, f"at most {1000 * SCALAR_S:g} ms"),
            (count == 10**6 and row.ratio < RATIO, f"{RATIO} times as fast as pyproj"),
            (count > 10**6 and row.ratio < million.ratio / GROWTH, "linear in time"),
        ):
            found += [f"{name}, {count} points, is not {target}"] * bool(missed)
    return found


def duration(seconds: float) -> str:
    seconds = float(f"{seconds:.3g}")
    size, unit = next((size, unit) for size, unit in ((1, "s"), (1e-3, "ms"), (0, "µs")) if seconds >= size)
    return f"{seconds / (size or 1e-6):.3g} {unit}"


def table(sizes: list[int]) -> list[str]:
    print("| points | computation | ours | pyproj | ratio | largest difference | spare memory |")
    print("| --- " * 7 + "|")
    rows = {}
    for count in sizes:
        for problem in problems(count):
            row = rows[problem.name, count] = measure(problem, count)
            cells = f"{count:,}".replace(",", " "), problem.name, duration(row.ours), duration(row.theirs)
            ratio = f"{row.ratio:.2f}" if row.ratio > 0.1 else f"1/{1 / row.ratio:.0f}"
            rest = ratio, f"{1e9 * row.apart:.0f} nm", f"{row.spare_bytes / 1e6:.0f} MB"
            print("|", " | ".join([*cells, *rest]), "|", flush=True)
    return misses(rows)


def seconds_after_numpy(statement: str) -> float:
    """In a new process each time."""
    script = f"import numpy, time; start = time.perf_counter(); {statement}; print(time.perf_counter() - start)"
    return statistics.median(float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(11))


def processor() -> str:
    text = Path("/proc/cpuinfo").read_text() if sys.platform == "linux" else ""
    found = re.search(r"model name\s*: (.*)", text)
    return found[1] if found else platform.processor() or platform.machine()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("points", nargs="*", type=int, default=SIZES, help="how many at a time")
    sizes = sorted(parser.parse_args().points)
    if sizes[0] < 1:
        parser.error("there must be one point or more")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed library is compiled once

    used = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    wide = [name for name in used if name.startswith(("AVX512", "X86_V4"))]
    versions = f"NumPy {np.__version__}, pyproj {pyproj.__version__}, PROJ {pyproj.proj_version_str}"
    print(f"{processor()}, {'with' if wide else 'without'} AVX-512; Python {platform.python_version()}, {versions}\n")
    missed = table(sizes)

    print()
    for statement in ("", "; geoprimer.geodesic.inverse(0, 0, 1, 1)", "; from geoprimer import *"):
        seconds = seconds_after_numpy(f"import geoprimer{statement}")
        print(f"{duration(seconds):>8} after NumPy: import geoprimer{statement}")
        missed += ["the import takes too long"] * (not statement and seconds > IMPORT_S)
    print(*(f"Missed: {text}\n" for text in missed), sep="", flush=True)

    if wide and not os.environ.get("NPY_DISABLE_CPU_FEATURES"):
        without = os.environ | {"NPY_DISABLE_CPU_FEATURES": " ".join(wide)}
        if subprocess.call([sys.executable, "-m", __spec__.name, *map(str, sizes)], env=without):
            return 1
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
