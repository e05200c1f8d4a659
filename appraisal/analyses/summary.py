"""The statistics of one indicator over many draws."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from appraisal.arrays import Array, number_or_none

PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)
HISTOGRAM_BINS = 50


def summarise(values: Array, thresholds: Sequence[float]) -> dict[str, Any]:
    """Sorts `values` in place. Statistics are of the defined draws; shares are of all draws."""
    values.sort()
    defined = values[: np.searchsorted(values, np.inf)]
    count = len(defined)
    return {
        "mean": number_or_none(defined.mean()) if count else None,
        "sd": number_or_none(defined.std(ddof=1)) if count > 1 else None,
        "min": float(defined[0]) if count else None,
        "max": float(defined[-1]) if count else None,
        "percentiles": {str(level): quantile(defined, level / 100) if count else None for level in PERCENTILES},
        "thresholds": list(thresholds),
        "below": (np.searchsorted(defined, thresholds, side="left") / len(values)).tolist(),
        "undefined": len(values) - count,
        "histogram": _histogram(defined) if count else {"edges": [], "counts": []},
    }


def quantile(ordered: Array, share: float) -> float:
    """The value with this share of the sorted draws below it, interpolated."""
    place = min(max(share, 0.0), 1.0) * (len(ordered) - 1)
    below = int(place)
    return float(ordered[below] + (place - below) * (ordered[min(below + 1, len(ordered) - 1)] - ordered[below]))


def _histogram(ordered: Array) -> dict[str, list[float]]:
    edges = np.linspace(ordered[0], ordered[-1], HISTOGRAM_BINS + 1 if ordered[0] < ordered[-1] else 2)
    starts = np.searchsorted(ordered, edges[:-1], side="left")
    return {"edges": edges.tolist(), "counts": np.diff(starts, append=len(ordered)).tolist()}
