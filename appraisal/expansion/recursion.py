"""Exact dynamic programming over the sets of built plants.

A set is a number whose bit j stands for candidate j, and a table holds a value for each of the 2^N sets. With C_t(S)
the present cost of all of S entering service at stage t, going from R to S ⊇ R costs C_t(S) − C_t(R), and

    forward    V_t(S) = C_t(S) + min over R ⊆ S of [V_(t−1)(R) − C_t(R)], or infinite if S fails stage t
    backward   G_t(R) = min over S ⊇ R that pass stage t of [C_t(S) + G_(t+1)(S)] − C_t(R)

A minimum over all subsets or supersets takes one pass a candidate, so a stage takes N·2^N steps.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from appraisal.arrays import Array, Mask
from appraisal.expansion.system import Schedule, System
from appraisal.model.batch import Progress, no_progress

MOST_EXACT = 22
"""Candidates. Each one more doubles the time, and the size of a table."""
BYTES_KEPT = 2**28


class Recursion:
    """Stages are named by their place in `system.stages`. The system must be feasible."""

    def __init__(self, system: System, costs: Array, progress: Progress = no_progress) -> None:
        self.system, self.progress = system, progress
        self.count, self.stage_count = len(costs), len(system.stages)
        self.costs = costs[:, system.stages].T
        self._steps_done = 0

    def forward(self) -> Iterator[Array]:
        """For each stage, the least cost of having built each set by then."""
        reached = np.full(2**self.count, np.inf)
        reached[0] = 0.0
        for stage in range(self.stage_count):
            outlay = self.outlay(stage)
            reached = reached - outlay
            _spread_minimum(reached, self.open_at(stage), upward=True)
            reached += outlay
            reached[self._fails(stage)] = np.inf
            yield reached

    def backward(self) -> Iterator[Array]:
        """For each stage from the last, the least cost from then on, given each set built before it."""
        to_go = np.zeros(2**self.count)
        for stage in reversed(range(self.stage_count)):
            to_go = self._step_back(stage, to_go)
            yield to_go

    def cheapest(self, count: int) -> list[Schedule]:
        """The `count` cheapest schedules, in order.

        The cost to go is exact, so the best whole schedules begin with the best `count` beginnings at every stage.
        """
        paths: list[tuple[float, int, Schedule]] = [(0.0, 0, (self.system.never,) * self.count)]
        for stage, later in enumerate(self._tables(0, self.stage_count, np.zeros(2**self.count))):
            outlay, year = self.outlay(stage), self.system.stages[stage]
            totals = self._totals(stage, outlay, later)
            choices = {built: self._best_moves(stage, built, totals, count) for built in {path[1] for path in paths}}
            moves = sorted(
                (spent - outlay[built] + totals[after], after, spent, built, schedule)
                for spent, built, schedule in paths
                for after in choices[built]
            )
            paths = [
                (spent + (outlay[after] - outlay[built]), after, _entering(schedule, after ^ built, year))
                for _, after, spent, built, schedule in moves[:count]
            ]
        return [schedule for _, _, schedule in paths]

    def outlay(self, stage: int) -> Array:
        """C_t. A plant that cannot enter service at this stage adds nothing, since no move changes its bit."""
        return set_sums(np.where(np.isfinite(self.costs[stage]), self.costs[stage], 0.0))

    def open_at(self, stage: int) -> list[int]:
        return np.flatnonzero(np.isfinite(self.costs[stage])).tolist()

    def _totals(self, stage: int, outlay: Array, later: Array) -> Array:
        totals = later + outlay
        np.putmask(totals, self._fails(stage), np.inf)
        return totals

    def _step_back(self, stage: int, later: Array) -> Array:
        outlay = self.outlay(stage)
        to_go = self._totals(stage, outlay, later)
        _spread_minimum(to_go, self.open_at(stage), upward=False)
        to_go -= outlay
        self._steps_done += 1
        self.progress(self._steps_done / (self._steps_done + stage + self._repeats))
        return to_go

    @property
    def _tables_kept(self) -> int:
        # Larger tables leave less room for keeping them, beside those being worked on.
        return max(BYTES_KEPT // (8 * 2**self.count) - 4 * max(self.count - 20, 0), 2)

    @property
    def _repeats(self) -> int:
        return max(self.stage_count - self._tables_kept, 0)

    def _tables(self, first: int, end: int, last_table: Array) -> Iterator[Array]:
        """The cost to go after each stage from `first` up to `end`, in the opposite order to that of working them out.

        If they do not all fit in memory, the later half is worked out twice.
        """
        if end - first <= self._tables_kept:
            tables = [last_table]
            for stage in range(end - 1, first, -1):
                tables.append(self._step_back(stage, tables[-1]))
            while tables:
                yield tables.pop()
            return
        middle, table = (first + end) // 2, last_table
        for stage in range(end - 1, middle - 1, -1):
            table = self._step_back(stage, table)
        yield from self._tables(first, middle, table)
        del table
        yield from self._tables(middle, end, last_table)

    def _best_moves(self, stage: int, built: int, totals: Array, count: int) -> list[int]:
        free = [1 << place for place in self.open_at(stage) if not built >> place & 1]
        afters = built + set_sums(np.array(free, dtype=np.intp))
        values, best = totals[afters], []
        while len(best) < count and np.isfinite(values[place := values.argmin()]):
            best.append(int(afters[place]))
            values[place] = np.inf
        return best

    def _fails(self, stage: int) -> Mask:
        fails = self._breaks_link.copy()
        for supply, need in zip(self._supplies, self.system.stage_need[stage], strict=True):
            if need > 0:
                fails |= supply < need
        return fails

    @cached_property
    def _supplies(self) -> list[Array]:
        return [set_sums(sizes) for sizes in self.system.sizes.T]

    @cached_property
    def _breaks_link(self) -> Mask:
        broken = np.zeros((2,) * self.count, dtype=bool)
        for relation, other_is_built in (("requires", 0), ("excludes", 1)):
            for one, other in self.system.pairs(relation):
                bits = {one: 1, other: other_is_built}
                broken[tuple(bits.get(place, slice(None)) for place in reversed(range(self.count)))] = True
        return broken.ravel()


def set_sums(values: Array) -> Array:
    """The sum of the values of each set's members."""
    sums = np.zeros(2 ** len(values), dtype=values.dtype)
    for place, value in enumerate(values):
        np.add(sums[: 1 << place], value, out=sums[1 << place : 2 << place])
    return sums


def _entering(schedule: Schedule, added: int, year: int) -> Schedule:
    return tuple(year if added >> place & 1 else before for place, before in enumerate(schedule))


BLOCK_BITS = 16
NARROW_BITS = 4


def _spread_minimum(table: Array, places: Sequence[int], *, upward: bool) -> None:
    """Give each set the least value among its subsets (`upward`) or supersets that differ only at these places."""
    # A block stays in the processor's cache through all the passes that fall inside it.
    for block in table.reshape(-1, min(len(table), 1 << BLOCK_BITS)):
        for place in places:
            if place < BLOCK_BITS:
                _one_pass(block, place, upward)
    for place in places:
        if place >= BLOCK_BITS:
            _one_pass(table, place, upward)


def _one_pass(table: Array, place: int, upward: bool) -> None:
    without, within = table.reshape(-1, 2, 1 << place).swapaxes(0, 1)
    # numpy is slow over many short rows, so those are taken column by column.
    np.minimum(without, within, out=within if upward else without, order="F" if place < NARROW_BITS else "C")
