"""IRRs against polynomials built from known roots, and against numpy's eigenvalue solver."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from appraisal import InputError, assess_cash_flow
from appraisal.cashflow.irr import irr


def assess(flows):
    return assess_cash_flow({"flows": list(flows), "discount_rate": 0.1})


def irr_by_eigenvalues(flows):
    roots = np.roots(np.trim_zeros(flows))
    rates = np.sort(roots[(np.abs(roots.imag) < 1e-9) & (roots.real > 0)].real) - 1
    is_a_return = len(rates) and np.trim_zeros(flows)[0] < 0 and not (rates[:-1] > 0).any()
    return rates[-1] if is_a_return else np.nan


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.sets(st.integers(-18, 40), min_size=1, max_size=5), st.sampled_from([1e-6, 1, 1e13]), st.integers(0, 3))
def test_every_planted_root_is_found(twentieths, scale, padding):
    rates = np.array(sorted(twentieths)) / 20
    flows = np.pad(-scale * np.poly(1 + rates), padding)
    found = assess(flows)
    assert found["irr_roots"] == pytest.approx(rates, abs=1e-7)
    assert found["irr"] == (None if (rates[:-1] > 0).any() else pytest.approx(rates[-1], abs=1e-7))


@pytest.mark.parametrize("noise", [0.1, 1, 5])
def test_a_batch_agrees_with_eigenvalues(noise):
    random = np.random.default_rng(7)
    flows = random.uniform(0, 2, 800) + noise * random.normal(size=(24, 800))
    flows[:2] -= 8
    flows[-1] -= random.choice([0, 5, 40], 800)
    flows[0] *= random.random(800) > 0.1
    np.testing.assert_allclose(irr(flows), [irr_by_eigenvalues(draw) for draw in flows.T], atol=1e-9)


def test_a_triple_root_crosses_zero_and_a_double_one_does_not():
    assert assess(-np.poly([1.25] * 3))["irr"] == pytest.approx(0.25, abs=1e-4)
    assert assess(-np.poly([1.25] * 2))["irr"] is None


@pytest.mark.parametrize(
    ("flows", "reason"),
    [
        ([-5, -1], "no year of net income"),
        ([0, 0], "no year of net outlay"),
        ([240, -610, 430], "positive at every discount rate"),
        ([100, -120], "money comes in before any goes out"),
        ([-400, 920, -529], "touches zero at 15.00%"),
        ([-10000, 24300, -14580], "8.00% and 35.00%"),
        ([-100, 150, -1], "also zero at -99.33%"),
    ],
)
def test_a_warning_gives_the_reason_or_the_other_roots(flows, reason):
    assert reason in assess(flows)["warnings"][0]["message"]


@pytest.mark.parametrize("flows", [[], [1, "2"], [1, float("inf")], [1] * 1501])
def test_bad_flows_are_refused_by_name(flows):
    with pytest.raises(InputError, match=r"^flows: "):
        assess(flows)
