"""Sullivan's method, the working life table, activity and the dividend."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import demolab
from demolab import InputError

AGES = [10, 15, 25, 45, 65]
TABLE = demolab.life_table({"age": AGES, "mx": [0.001, 0.002, 0.004, 0.02, 0.09]})
shares = st.lists(st.integers(0, 100), min_size=5, max_size=5).map(
    lambda per_cent: pd.Series(per_cent, AGES) / 100
)


def test_the_belgian_example(reference):
    guide = reference("sullivan_belgium2004_females")
    survey = guide[["age", "prevalence"]].assign(sample_size=guide["survey_n"])
    years = demolab.sullivan(guide[["age", "lx", "Lx"]], survey, state="disabled")
    assert_allclose(years["ex_not_disabled"], guide["dfle"])
    assert_allclose(years["se"], guide["se_dfle_prevalence"])
    assert years["ex_not_disabled"][0] == pytest.approx(66.5423, abs=5e-5)


@given(shares)
def test_years_in_and_out_make_up_life(share):
    years = demolab.sullivan(TABLE, share)
    assert_allclose(years["ex_state"] + years["ex_not_state"], TABLE["ex"])
    assert_allclose(
        demolab.sullivan(TABLE, 1 - share)["ex_state"], years["ex_not_state"], atol=1e-9
    )


def test_each_schedule_gets_its_own_prevalence():
    tables = pd.concat([TABLE.assign(sex="male"), TABLE.assign(sex="female")])
    share = pd.DataFrame({"sex": ["female"] * 5 + ["male"] * 5, "age": AGES * 2})
    years = demolab.sullivan(tables, share.assign(prevalence=[0.2] * 5 + [0.6] * 5), by="sex")
    assert_allclose(years["ex_state"] / years["ex"], [0.6] * 5 + [0.2] * 5)


@pytest.mark.parametrize(
    ("share", "message"),
    [
        (pd.Series(40.0, AGES), "per cent"),
        (pd.Series(-0.1, AGES), "cannot be -0.1"),
        (pd.Series(0.4, AGES[1:]), "age 10.*same age grid"),
        (pd.Series(0.4, [*AGES, 75]), "age 65.*another width"),
        (pd.Series([0.4] * 5), "same age grid"),
    ],
)
@pytest.mark.parametrize("method", [demolab.sullivan, demolab.working_life_table])
def test_bad_prevalence(method, share, message):
    with pytest.raises(InputError, match=message):
        method(TABLE, share)


@given(shares, st.sampled_from([None, 5]))
def test_the_flows_account_for_the_active_survivors(share, open_width):
    table = demolab.working_life_table(TABLE, share, open_width=open_width)
    flows = table[["entries", "retirements", "deaths"]]
    assert (flows >= 0).all(axis=None)
    assert_allclose(flows @ [1, -1, -1], np.diff(table["lx_active"], append=0), atol=1e-6)


def test_a_stationary_labour_force_just_replaces_itself():
    table = demolab.working_life_table(TABLE, pd.Series([0.3, 0.7, 0.95, 0.9, 0.4], AGES))
    people = table[["age"]].assign(population=table["Lx"], labour_force=table["Lx_active"])
    rates = demolab.replacement_rate(demolab.labour_force_flows(table, people))
    assert rates["replacement"] == pytest.approx(0, abs=1e-12)
    assert rates["entry"] > 0.01
    assert table["gross_years"][0] == pytest.approx(1.5 + 7 + 19 + 18 + 10)


def test_labour_force_refuses_what_cannot_be():
    people = pd.DataFrame({"age": [0, 10, 20], "population": 10})
    with pytest.raises(InputError, match="age 15.*starts inside"):
        demolab.labour_force(people, pd.Series({15: 0.5}))
    with pytest.raises(InputError, match="exceeds population"):
        demolab.activity_rates(people.assign(labour_force=11))


def test_the_revision_of_2008_gives_the_dates_of_nasir_hinde_and_tahir(reference):
    un = reference("pakistan_wpp2008")
    un["population"] = un["male_thousands"] + un["female_thousands"]
    dividend = demolab.demographic_dividend(un)
    window = demolab.dividend_window(dividend).iloc[0]
    assert (window["first"], window["peak"], window["complete"]) == (1985, 2005, False)


def test_the_growth_gap_in_closed_form():
    rows = [
        {"year": year, "age": age, "population": count * np.exp(rate * year)}
        for year in (0, 10)
        for age, count, rate in ((0, 40, 0), (15, 50, 0.02), (65, 10, 0))
    ]
    result = demolab.demographic_dividend(pd.DataFrame(rows))
    assert result["growth_gap"][1] == pytest.approx(0.02 - np.log(0.5 + 0.5 * np.exp(0.2)) / 10)
    assert result.filter(like="dependency").iloc[0].tolist() == [0.8, 0.2, 1.0]


def test_the_window_is_the_longest_unbroken_run():
    gaps = pd.DataFrame({"year": range(7), "growth_gap": [-1, 9, -1, 1, 3, 2, -1]})
    assert demolab.dividend_window(gaps).iloc[0].tolist() == [3, 5, 4, True]
    assert demolab.dividend_window(gaps.assign(growth_gap=-1)).empty
