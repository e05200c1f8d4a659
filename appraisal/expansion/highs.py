"""The same problem as a mixed-integer program for HiGHS, for more candidates than the recursion can take.

A variable says whether a candidate is in service at a stage, and never falls from one stage to the next.
"""

import time
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from appraisal.arrays import Array
from appraisal.expansion.system import Schedule, System

PROVEN_GAP = 1e-9
_LARGEST_COST = 1e6
"""Costs are scaled to this, because HiGHS's tolerances are absolute."""


class Found(NamedTuple):
    schedule: Schedule | None
    bound: float
    """No schedule costs less."""
    proven: bool


class Rows(NamedTuple):
    """Constraints: `matrix` times the variables is at least `least`."""

    matrix: Any
    least: Any


def minimise(weights: Array, rows: Sequence[Rows], upper: Array, whole: Array, seconds: float) -> Any:
    from scipy.optimize import Bounds, LinearConstraint, milp  # Importing it takes longer than most plans do.

    return milp(
        weights,
        constraints=[LinearConstraint(matrix, least) for matrix, least in rows],
        bounds=Bounds(0, upper),
        integrality=whole,
        options={"time_limit": max(seconds, 0.01), "mip_rel_gap": PROVEN_GAP},
    )


def link_rows(system: System) -> Rows:
    """The rules between candidates, over one variable for each."""
    each = np.eye(len(system.sizes))
    needs = [each[other] - each[one] for one, other in system.pairs("requires")]
    clashes = [-each[other] - each[one] for one, other in system.pairs("excludes")]
    return Rows(np.reshape(needs + clashes, (-1, len(each))), np.array([0] * len(needs) + [-1] * len(clashes)))


def searches(system: System, costs: Array, seconds: float) -> Iterator[Found]:
    """The best schedule, then the next best and so on, for as long as each is proven in the time."""
    deadline = time.monotonic() + seconds
    at_stages = costs[:, system.stages].T
    allowed = np.isfinite(at_stages)
    priced = np.where(allowed, at_stages, 0.0)
    scale = (np.abs(priced).max() or 1.0) / _LARGEST_COST
    weights = (-np.diff(priced, axis=0, append=0) * allowed / scale).ravel()
    rows = _rows(system)
    while True:
        answer = minimise(weights, rows, allowed.ravel() * 1.0, np.ones(len(weights)), deadline - time.monotonic())
        bound = -np.inf if answer.mip_dual_bound is None else answer.mip_dual_bound * scale
        if answer.x is None:
            yield Found(None, bound, proven=False)
            return
        running = answer.x > 0.5
        stages_out = (~running).reshape(allowed.shape).sum(axis=0)
        yield Found(tuple([*system.stages, system.never][out] for out in stages_out), bound, answer.status == 0)
        if answer.status != 0:
            return
        rows.append(Rows(np.where(running, -1.0, 1.0), 1 - running.sum()))


def _rows(system: System) -> list[Rows]:
    from scipy.sparse import eye_array, kron

    stages, links = len(system.stages), link_rows(system)
    each = eye_array(stages, format="csr")
    return [
        Rows(kron(each, system.sizes.T), system.stage_need.ravel()),
        Rows(kron(each[1:] - each[:-1], eye_array(len(system.sizes))), 0),
        Rows(kron(each, links.matrix), np.tile(links.least, stages)),
    ]
