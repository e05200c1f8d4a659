"""Sizing a 50 by 10 grid on 40 years of daily flows, and what a century of them costs to handle."""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

import appraisal
from appraisal.reading.flow_records import read_flow_record, write_flow_record
from tests.support.rivers import FLOW, LEVEL, daily_flows, intricate_study

LIMIT_S = 3.0
FLOWS_M3S, LEVELS_M = np.linspace(2, 20, 50).tolist(), np.linspace(131, 149, 10).tolist()


def cpu_seconds(work: Callable[[], Any]) -> tuple[float, Any]:
    """The best of three, and what the work gave."""
    times = []
    for _ in range(3):
        start = time.process_time()
        outcome = work()
        times.append(time.process_time() - start)
    return min(times), outcome


def pandas_energy_mwh(record: dict[str, Any]) -> list[list[float]]:
    """The peer: the same plant's mean energy, a design at a time, with no firm energy, costs or cash flow."""
    river = pd.Series(record["flows_m3s"], pd.date_range(record["start"], periods=len(record["flows_m3s"])))
    month = pd.DatetimeIndex(river.index).month
    usable = (river - 0.6 - 0.8 * month.isin([11, 12, 1, 2])).clip(lower=0)
    hours = 24 * pd.date_range("2001", periods=12, freq="MS").days_in_month.to_numpy()
    rating = ([0, 10, 60, 660], [100, 101, 104, 140])
    tailwater = np.interp(river, *rating)

    def energy_mwh(design_m3s: float, level_m: float) -> float:
        flow, unit_m3s = usable.clip(upper=design_m3s), design_m3s / 2
        load = flow / unit_m3s / np.maximum(np.ceil(flow / unit_m3s), 1)
        head = level_m - tailwater - 1.5 * (flow / design_m3s) ** 2
        power = 9.81 * flow * head * np.interp(load, [0.3, 0.8, 1], [0.7, 0.89, 0.87]) * (load >= 0.3)
        capacity = 9.81 * design_m3s * 0.87 * (level_m - np.interp(design_m3s + 0.6, *rating) - 1.5)
        return float(power.clip(0, capacity).groupby(month).mean() @ hours * 0.97 / 1000)

    return [[energy_mwh(flow, level) for level in LEVELS_M] for flow in FLOWS_M3S]


def main() -> int:
    record = daily_flows(40)
    axes = [{"lever": {"path": FLOW}, "values": FLOWS_M3S}, {"lever": {"path": LEVEL}, "values": LEVELS_M}]
    ours_s, result = cpu_seconds(lambda: appraisal.run(intricate_study(record), {"kind": "sizing", "axes": axes}))
    peer_s, energy_mwh = cpu_seconds(lambda: pandas_energy_mwh(record))
    np.testing.assert_allclose(result["figures"]["mean_energy_mwh"], energy_mwh, rtol=1e-9)
    print(f"{'Energy alone, in pandas':36}{peer_s:7.3f} s")
    print(f"{'Sizing, 50 by 10':36}{ours_s:7.3f} s {ours_s / peer_s:6.2f} ×")

    # Each try has flows of its own, so that none is remembered from the last.
    files = [json.dumps(intricate_study(daily_flows(100, seed))) for seed in range(3)]
    pasted = write_flow_record(daily_flows(100))
    print(f"{'A century: load and appraise':36}{cpu_seconds(lambda: appraisal.run(json.loads(files.pop())))[0]:7.3f} s")
    print(f"{'A century: read a paste':36}{cpu_seconds(lambda: read_flow_record(pasted))[0]:7.3f} s")
    return int(ours_s >= LIMIT_S)


if __name__ == "__main__":
    sys.exit(main())
