"""An expansion plan of 20 candidates over 30 years, solved by the recursion and by HiGHS.

    python -m benchmarks.expansion [SEED ...]

Exits with 1 if the recursion needs 500 MB, is less than 10 times faster, or disagrees with HiGHS.
"""

import resource
import sys
import time
from typing import Any

import numpy as np

from appraisal import load_plan, plan_expansion
from appraisal.expansion.highs import Found, searches
from appraisal.expansion.system import System, cost_of

HIGHS_SECONDS = 30
LEAST_RATIO = 10
MOST_MB = 500


def random_plan(seed: int, candidates: int = 20, years: int = 30) -> dict[str, Any]:
    """Hydro sites of 50 to 2,000 MW, against demand that comes to need 70% of their firm energy."""
    draw = np.random.default_rng(seed).uniform
    capacity_mw = draw(50, 2000, candidates)
    firm_gwh, costs = capacity_mw * 8.76 * draw(0.4, 0.7, candidates), capacity_mw * draw(1e6, 2e6, candidates)
    return {
        "name": "Benchmark",
        "currency": "USD",
        "first_year": 2030,
        "last_year": 2029 + years,
        "discount_rate": 0.1,
        "load_factor": 0.57,
        "demand_gwh": np.geomspace(10_000, 10_000 + 0.7 * firm_gwh.sum(), years).tolist(),
        "existing": [{"capacity_mw": 2_100, "firm_gwh": 10_000}],
        "candidates": [
            {"key": f"site-{place}", "capacity_mw": mw, "firm_gwh": gwh, "cost": cost}
            for place, (mw, gwh, cost) in enumerate(zip(capacity_mw, firm_gwh, costs, strict=True))
        ],
    }


def _recursion(plan: dict[str, Any]) -> tuple[float, float]:
    started = time.process_time()
    return plan_expansion(plan)["cost"], time.process_time() - started


def _highs(system: System, costs: np.ndarray) -> tuple[Found, float]:
    """HiGHS's limit is by the clock. On a busy machine it is raised until HiGHS has had its 30 seconds of CPU."""
    limit = float(HIGHS_SECONDS)
    while True:
        started = time.process_time()
        found = next(searches(system, costs, limit))
        used = time.process_time() - started
        if found.proven or used > 0.9 * HIGHS_SECONDS:
            return found, used
        limit *= 1.1 * HIGHS_SECONDS / used


def _beats_highs(seed: int, cost: float, seconds: float) -> bool:
    system = System(load_plan(random_plan(seed)))
    costs = system.present_costs(system.plan.discount_rate)
    found, used = _highs(system, costs)
    assert found.schedule is not None, "HiGHS found no plan at all in its time."
    peer_seconds, peer_cost = min(used, HIGHS_SECONDS), cost_of(found.schedule, costs)
    outcome = "proven" if found.proven else f"stopped with a gap of {1 - found.bound / peer_cost:.1%}"
    print(
        f"Seed {seed}: recursion {seconds:.2f} s; HiGHS {used:.1f} s, {outcome}, "
        f"{peer_cost / cost - 1:z.2%} above the optimum; {peer_seconds / seconds:.0f} times"
    )
    agrees = found.bound <= cost * (1 + 1e-8) and cost <= peer_cost * (1 + 1e-12)
    return agrees and peer_seconds >= LEAST_RATIO * seconds


def main(seeds: list[int]) -> int:
    solved = [_recursion(random_plan(seed)) for seed in seeds]
    # Read before HiGHS runs, since the peak never falls. macOS counts bytes, and Linux kilobytes.
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"Peak memory of the process: {peak_mb:.0f} MB. Times are CPU seconds.")
    passed = [_beats_highs(seed, *one) for seed, one in zip(seeds, solved, strict=True)]
    return int(not all(passed) or peak_mb >= MOST_MB)


if __name__ == "__main__":
    sys.exit(main([int(seed) for seed in sys.argv[1:]] or [1, 2, 3]))
