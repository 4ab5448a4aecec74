"""Whatever the inputs really were, the true result lies within the interval. The reference is mpmath."""

import operator

import mpmath
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from rules.evaluate.interval import around, cosine, exact, sine, tangent
from rules.knowledge.errors import EvaluationError

seeded = settings(derandomize=True, max_examples=300, deadline=None, database=None)


@st.composite
def rounded(draw, low=-1000.0, high=1000.0):
    """An interval, and one true value inside it."""
    middle = round(draw(st.floats(low, high)), 3)
    reach = draw(st.sampled_from([0, 0.0005, 0.005, 0.05, 0.5, 3]))
    return around(middle, reach), mpmath.mpf(middle) + reach * draw(st.floats(-1, 1))


def holds(interval, true):
    slack = 1e-9 * max(1, abs(true))
    return interval.low - slack <= true <= interval.high + slack and interval.low <= interval.value <= interval.high


@seeded
@given(rounded(), rounded(), st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv]))
def test_the_four_operations(first, second, operation):
    assume(operation is not operator.truediv or (second[0].value and second[1]))
    assert holds(operation(first[0], second[0]), operation(first[1], second[1]))


@seeded
@given(rounded(-20, 20), st.integers(-4, 5))
def test_whole_powers(base, power):
    assume(power >= 0 or (base[0].value and base[1]))
    assert holds(base[0] ** exact(power), base[1] ** power)


@seeded
@given(rounded(4, 50), rounded(-2, 2))
def test_fractional_powers(base, power):
    assert holds(base[0] ** power[0], base[1] ** power[1])


@seeded
@given(rounded(-20, 20), st.sampled_from([(sine, mpmath.sin), (cosine, mpmath.cos), (tangent, mpmath.tan), (abs, abs)]))
def test_functions(angle, functions):
    assert holds(functions[0](angle[0]), functions[1](angle[1]))


def test_the_interval_is_no_wider_than_it_need_be():
    product = around(2.0, 0.05) * around(3.0, 0.05)
    assert (product.low, product.high) == pytest.approx((1.95 * 2.95, 2.05 * 3.05))
    assert sine(around(1.5, 0.2)).high == 1
    assert sine(around(0.5, 0.1)).high == pytest.approx(float(mpmath.sin(0.6)))


@pytest.mark.parametrize(
    "impossible", [lambda: exact(1) / exact(0), lambda: exact(-4) ** exact(0.5), lambda: exact(9) ** exact(1e6)]
)
def test_what_has_no_value_says_so(impossible):
    with pytest.raises(EvaluationError):
        impossible()
