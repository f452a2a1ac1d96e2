"""Heaping, dual records, decomposition and uncertainty."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import demolab
from demolab import InputError

AGES = [0, 1, *range(5, 90, 5)]
RATES = np.append(0.03, 0.001 + 6e-5 * np.exp(0.092 * (np.array(AGES[1:]) + 2.5)))


def test_the_census_bureau_heaping_example(reference):
    people = reference("heaping_pasex_males").rename(columns={"pop": "population"})
    assert demolab.whipple_index(people) == pytest.approx(2.34, abs=0.005)
    assert demolab.myers_index(people, convention="pas") == pytest.approx(47.46, abs=0.005)


def test_the_worst_heaping():
    tens = pd.Series((np.arange(100) % 10 == 0) * 1.0)
    assert demolab.whipple_index(tens) == 5
    assert demolab.myers_index(tens) == pytest.approx(180)
    with pytest.raises(InputError, match="single years"):
        demolab.whipple_index(tens[::5])


@given(st.floats(0.05, 0.95), st.floats(0.05, 0.95))
def test_independent_records_give_the_true_total(one, two):
    shares = {"both": one * two, "first_only": one * (1 - two), "second_only": (1 - one) * two}
    found = demolab.chandrasekar_deming(1000 * pd.DataFrame([shares])).iloc[0]
    assert_allclose(found[["total", "first_completeness", "second_completeness"]], [1000, one, two])


def test_records_with_no_overlap_are_refused():
    with pytest.raises(InputError, match="no event is in both"):
        demolab.chandrasekar_deming({"both": [0], "first_only": [5], "second_only": [5]})


def test_the_published_arriaga_example(reference):
    us = reference("arriaga_us_females_1935_1995")
    early, late = (
        pd.DataFrame({"age": us["Age"], "lx": us[f"l{i}x"], "ex": us[f"e{i}x"]}) for i in (1, 2)
    )
    parts = demolab.arriaga(early, late)
    totals = parts.groupby(np.digitize(parts["age"], [5, 15, 25, 45, 65, 85]))["contribution"].sum()
    # Each total is a difference of four e(x) rounded to 0.005, and is itself rounded.
    assert_allclose(totals, [3.85, 0.73, 1.01, 2.55, 3.31, 3.66, 0.57], atol=0.025)


@given(st.integers(0, len(AGES) - 1), st.floats(0.3, 2), st.booleans())
def test_arriaga_gives_the_whole_gap_to_the_age_that_changed(changed, factor, symmetric):
    other = RATES * np.where(np.arange(len(AGES)) == changed, factor, 1)
    one, two = (
        demolab.life_table({"age": AGES, "mx": m}, ax_rule="constant-hazard")
        for m in (RATES, other)
    )
    expected = (np.arange(len(AGES)) == changed) * (two["ex"][0] - one["ex"][0])
    assert_allclose(
        demolab.arriaga(one, two, symmetric=symmetric)["contribution"], expected, atol=1e-9
    )


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_chiang_intervals_cover_the_truth(level):
    runs, exposure = 4000, np.linspace(9000, 1000, len(AGES))
    deaths = np.random.default_rng(1).poisson(RATES * exposure, (runs, len(AGES)))
    counts = pd.DataFrame(
        {
            "run": np.repeat(range(runs), len(AGES)),
            "age": AGES * runs,
            "deaths": deaths.ravel(),
            "exposure": np.tile(exposure, runs),
        }
    )
    found = demolab.life_expectancy_interval(counts, by="run", level=level)
    truth = np.tile(demolab.life_expectancy(RATES, AGES), runs)
    covered = ((found["lower"] < truth) & (truth < found["upper"])).groupby(found["age"]).mean()
    assert_allclose(covered, level, atol=4 * np.sqrt(level * (1 - level) / runs))


def test_simulation_is_seeded_and_agrees_with_chiang():
    def counting(rates, rng):
        return rng.poisson(rates * 5000) / 5000

    one, same, other = (
        demolab.simulate_life_expectancy(RATES, AGES, counting, draws=4000, seed=s)
        for s in (1, 1, 2)
    )
    assert (one == same).all() and (one != other).any()
    counts = {"age": AGES, "deaths": RATES * 5000, "exposure": 5000}
    assert_allclose(one.std(axis=0), demolab.life_expectancy_interval(counts)["se"], rtol=0.05)


def test_bad_uncertainty_input():
    with pytest.raises(InputError, match="such as 0.95"):
        demolab.life_expectancy_interval({"age": [0], "deaths": 1, "exposure": 9}, level=95)
    with pytest.raises(InputError, match="simulated rates.*cannot be"):
        demolab.simulate_life_expectancy(RATES, AGES, lambda rates, rng: -rates)
