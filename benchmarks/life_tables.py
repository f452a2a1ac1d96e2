"""Time 100,000 life tables in one run, as ratios to a plain NumPy version of the same method."""

import time
import tracemalloc
from collections.abc import Callable

import numpy as np
import pandas as pd
import pyliferisk
from numpy.typing import NDArray

import demolab

Floats = NDArray[np.float64]
AGES = np.array([0, 1, *range(5, 105, 5)])
COUNT, ROUNDS = 100_000, 7


def schedules(count: int) -> Floats:
    """Seeded rates with a fall in childhood and a rise that levels off in old age."""
    rng, middle = np.random.default_rng(0), AGES + np.append(np.diff(AGES), 5) / 2
    child, adult = rng.uniform(0.01, 0.3, (count, 1)), rng.uniform(2e-5, 8e-5, (count, 1))
    ageing = adult * np.exp(0.095 * middle)
    return np.asarray(child * np.exp(-1.1 * middle) + child / 100 + ageing / (1 + ageing))


def baseline(m: Floats) -> Floats:
    """The default method for females, on whole arrays and with no checks."""
    n, closed, m0 = np.diff(AGES), m[:, :-1], m[:, 0]
    middle = AGES[:-1] + n / 2
    slope = np.zeros_like(closed)
    slope[:, 4:-1] = np.log(closed[:, 5:] / closed[:, 3:-2]) / (middle[5:] - middle[3:-2])
    slope[:, -1] = np.log(closed[:, -1] / closed[:, -2]) / 5
    a = n / 2 - n**2 / 12 * (closed - np.clip(slope, -0.3, 0.3))
    a[:, 0] = np.select(
        [m0 < 0.01724, m0 < 0.06891], [0.14903 - 2.05527 * m0, 0.04667 + 3.88089 * m0], 0.31411
    )
    a[:, 1] = np.where(m0 < 0.107, 1.522 - 1.518 * m0, 1.361)
    a += np.clip(n * closed - 1, 0, 1) * (1 / closed - n / np.expm1(n * closed) - a)
    q = n * closed / (1 + (n - a) * closed)
    alive = np.hstack([np.ones((len(m), 1)), np.cumprod(1 - q, axis=1)])
    lived = np.hstack([alive[:, :-1] * (n - (n - a) * q), alive[:, -1:] / m[:, -1:]])
    return np.asarray(np.cumsum(lived[:, ::-1], axis=1)[:, ::-1] / alive)


def tidy(m: Floats) -> pd.DataFrame:
    """The same rates with one row for each schedule and age."""
    schedule = np.repeat(np.arange(len(m)), len(AGES))
    return pd.DataFrame({"schedule": schedule, "age": np.tile(AGES, len(m)), "mx": m.ravel()})


def tables(frame: pd.DataFrame) -> pd.DataFrame:
    return demolab.life_table(frame, sex="female", by="schedule")


def best_times(jobs: dict[str, Callable[[], object]]) -> dict[str, float]:
    """The jobs take turns, so that a busy spell on the machine slows them all alike."""
    best = dict.fromkeys(jobs, np.inf)
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def peak_memory(job: Callable[[], object]) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    m = schedules(COUNT)
    frame = tidy(m)
    np.testing.assert_allclose(demolab.life_expectancy(m, AGES, sex="female"), baseline(m))
    np.testing.assert_allclose(tables(frame)["ex"], baseline(m).ravel())
    # Four grids in turn, with the open group at 100, 95, 90 or 85.
    mixed = frame[frame["age"] <= 100 - 5 * (frame["schedule"] % 4)]
    # pyliferisk knows single years only, so it gets 22 ages that are each one year wide.
    per_mille = (1000 * -np.expm1(-m)).tolist()
    times = best_times(
        {
            "baseline": lambda: baseline(m),
            "life_expectancy": lambda: demolab.life_expectancy(m, AGES, sex="female"),
            "life_table": lambda: tables(frame),
            "life_table, mixed grids": lambda: tables(mixed),
            "pyliferisk": lambda: [pyliferisk.MortalityTable(qx=q).ex for q in per_mille],
        }
    )
    for name, seconds in times.items():
        ratio = seconds / times["baseline"]
        print(f"{name:24} {ratio:6.2f} x baseline {COUNT / seconds:12,.0f} tables a second")

    many = schedules(10 * COUNT)
    many_rows = tidy(many)
    pairs: dict[str, dict[str, Callable[[], object]]] = {
        "life_expectancy": {
            "small": lambda: demolab.life_expectancy(m, AGES),
            "large": lambda: demolab.life_expectancy(many, AGES),
        },
        "life_table": {"small": lambda: tables(frame), "large": lambda: tables(many_rows)},
    }
    for name, jobs in pairs.items():
        took, memory = best_times(jobs), {size: peak_memory(job) for size, job in jobs.items()}
        print(
            f"{name}, ten times the schedules: {took['large'] / took['small']:.1f} x the time, "
            f"{memory['large'] / memory['small']:.1f} x the memory"
        )


if __name__ == "__main__":
    main()
