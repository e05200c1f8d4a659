"""Every rate at which a cash flow's NPV is zero.

NPV is a polynomial in x = 1/(1 + r), so rates above zero are its roots in (0, 1). Rates below zero are the roots in
(0, 1) of the reversed polynomial, in z = 1 + r. On an interval, a polynomial has no more roots than its Bernstein
coefficients have changes of sign (Descartes' rule). Halving every interval that shows more than one isolates all
roots, however close. Each halving is a matrix product, so a whole batch is searched at once.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from appraisal.arrays import NARROW, Array, Line, Mask, powers

Indices = NDArray[np.intp]
EPSILON = float(np.finfo(float).eps)
MOST_HALVINGS = 64
MOST_STEPS = 200


@dataclass(frozen=True)
class Roots:
    """All roots of a batch, sorted by draw and then by rate."""

    draw: Indices
    rate: Array
    crosses: Mask
    """Whether NPV changes sign there, rather than touching zero."""


@dataclass(frozen=True)
class _Spans:
    """Intervals of (0, 1), each of one draw's polynomial."""

    draw: Indices
    low: Array
    high: Array


def all_roots(flows: Line) -> Roots:
    """The roots of flows that are finite, and not all zero, in every draw."""
    flows = flows / np.abs(flows).max(axis=0)
    found: list[tuple[Indices, Array, Array, bool]] = []
    for negative in (False, True):
        terms = _without_leading_zeros(flows[::-1] if negative else flows)
        single, flat = _isolate(terms)
        point = _polish(terms[:, single.draw], single.low, single.high)
        for spans, is_flat in ((_Spans(single.draw, point, point), False), (flat, True)):
            ends = np.maximum([spans.low, spans.high], 1e-300)
            low, high = ends - 1 if negative else 1 / ends[::-1] - 1
            found.append((spans.draw, low, high, is_flat))
    draw, low, high = (np.concatenate([entry[part] for entry in found]) for part in range(3))
    unsure = np.isin(draw, np.concatenate([entry[0] for entry in found if entry[3]]))
    settled = [(draw[~unsure], low[~unsure], np.ones((~unsure).sum(), dtype=bool))]
    for index in np.unique(draw[unsure]):
        rates, crosses = _merge(flows[:, index], low[draw == index], high[draw == index])
        settled.append((np.full(len(rates), index), rates, crosses))
    draw, rate, crosses = (np.concatenate(part) for part in zip(*settled, strict=True))
    order = np.lexsort((rate, draw))
    return Roots(draw[order], rate[order], crosses[order])


def _without_leading_zeros(terms: Line) -> Line:
    """Divide out powers of the variable, which would be roots at 0: rates of infinity or −100%."""
    shift = (terms != 0).argmax(axis=0)
    if not shift.any():
        return np.ascontiguousarray(terms)
    rows = (np.arange(len(terms))[:, None] + shift) % len(terms)
    return np.take_along_axis(terms, rows, axis=0)


@lru_cache(maxsize=8)
def _bernstein_matrices(size: int) -> tuple[Array, Array]:
    """The maps from power coefficients to Bernstein ones, and from those on an interval to those on its left half."""
    row, term = np.arange(size)[:, None], np.arange(size - 1)
    convert = np.ones((size, size))
    convert[:, 1:] = np.cumprod(np.maximum(row - term, 0) / (size - 1 - term), axis=1)
    left = np.zeros((size, size))
    left[0, 0] = 1.0
    for index in range(1, size):
        left[index] = (left[index - 1] + np.roll(left[index - 1], 1)) / 2
    return convert, left


def _isolate(terms: Line) -> tuple[_Spans, _Spans]:
    """Intervals with exactly one crossing, and intervals where the polynomial is zero to within rounding."""
    convert, left = _bernstein_matrices(len(terms))
    right = np.ascontiguousarray(left[::-1, ::-1])
    shape, noise = convert @ terms, convert @ np.abs(terms) * _rounding(len(terms))
    draw, low = np.arange(terms.shape[1]), np.zeros(terms.shape[1])
    single: list[tuple[Indices, Array, Array]] = []
    flat: list[tuple[Indices, Array, Array]] = []
    for depth in range(MOST_HALVINGS + 1):
        span, size, positive = 0.5**depth, np.abs(shape), shape > 0
        settled = (size > noise).all(axis=0)
        changes = (positive[1:] != positive[:-1]).sum(axis=0)
        settled &= changes <= 1
        is_flat = ~settled & ((size <= 2 * noise).all(axis=0) | (depth == MOST_HALVINGS))
        for spans, chosen in ((single, settled & (changes == 1)), (flat, is_flat)):
            spans.append((draw[chosen], low[chosen], low[chosen] + span))
        split = ~settled & ~is_flat
        if not split.any():
            break
        shape, noise = (np.hstack([left @ part[:, split], right @ part[:, split]]) for part in (shape, noise))
        draw, low = np.tile(draw[split], 2), np.concatenate([low[split], low[split] + span / 2])
    return tuple(_Spans(*map(np.concatenate, zip(*spans, strict=True))) for spans in (single, flat))  # type: ignore[return-value]


def _rounding(size: int) -> float:
    """The error of a sum of `size` terms, relative to the sum of their sizes."""
    return 2 * EPSILON * size**0.5


def value_and_slope(terms: Line, point: Array) -> tuple[Array, Array]:
    """A polynomial and its derivative at one point a draw; for a wide batch, by Horner's rule."""
    if len(point) < NARROW:
        raised = powers(point, len(terms))
        return (terms * raised).sum(axis=0), np.arange(1, len(terms)) @ (terms[1:] * raised[:-1])
    value, slope = terms[-1].copy(), np.zeros(len(point))
    for term in terms[-2::-1]:
        slope *= point
        slope += value
        value *= point
        value += term
    return value, slope


def _polish(terms: Line, low: Array, high: Array) -> Array:
    """The one root in each interval: Newton's method, halving instead whenever a step leaves or crawls."""
    roots, left = np.empty(len(low)), np.arange(len(low))
    if not len(left):
        return roots
    rises = value_and_slope(terms, low)[0] < 0
    point, last_step = (low + high) / 2, high - low
    for _ in range(MOST_STEPS):
        if not len(left):
            break
        value, slope = value_and_slope(terms, point)
        before = (value < 0) == rises
        low, high = np.where(before, point, low), np.where(before, high, point)
        newton = point - value / np.where(slope == 0, np.nan, slope)
        sound = (newton >= low) & (newton <= high) & (np.abs(newton - point) < last_step / 2)
        after = np.where(sound, newton, (low + high) / 2)
        point, last_step = after, np.abs(after - point)
        roots[left] = point
        going = last_step > np.where(sound, 1e-13, 2 * EPSILON) * point
        if not going.all():
            left, terms, rises = left[going], terms[:, going], rises[going]
            point, last_step, low, high = point[going], last_step[going], low[going], high[going]
    return roots


def _merge(flows: Array, low: Array, high: Array) -> tuple[Array, Mask]:
    """One draw's roots, where some are stretches of rates at which NPV cannot be told from zero."""
    flows = np.trim_zeros(flows)
    order = np.argsort(low)
    stretches = list(zip(low[order], high[order], strict=True))
    roots, signs = [list(stretches[0])], [np.sign(flows[-1])]
    for (_, end), (start, next_end) in pairwise(stretches):
        sign = _clear_sign(flows, (end + start) / 2)
        if sign:
            roots.append([start, next_end])
            signs.append(sign)
        else:
            roots[-1][1] = next_end
    signs.append(np.sign(flows[0]))
    rates = np.array([0.0 if start <= 0 <= end else (start + end) / 2 for start, end in roots])
    return rates, np.diff(signs) != 0


def _clear_sign(flows: Array, rate: float) -> float:
    terms = (flows[::-1] if rate < 0 else flows) * (1 + rate if rate < 0 else 1 / (1 + rate)) ** np.arange(len(flows))
    return float(np.sign(terms.sum())) if abs(terms.sum()) > 4 * _rounding(len(flows)) * np.abs(terms).sum() else 0.0
