"""What a candidate costs, year by year, if it enters service in a given year.

Payments fall at the start of a year, so the first year is not discounted. The horizon is the end of the last year.
"""

from typing import NamedTuple

import numpy as np

from appraisal.arrays import Array
from appraisal.expansion.plants import Candidate


class Payments(NamedTuple):
    """Each has an entry for every year of the plan, and a last one for the horizon. A credit is negative."""

    capital: Array
    running: Array
    residual: Array


def payments(candidate: Candidate, start: int, years: int) -> Payments:
    """`start` is its first year of service, counted from 0. A plant that wears out is built anew at the same cost."""
    lead, life = candidate.lead_years, candidate.life_years
    shares = np.array(candidate.phasing or [1.0] * max(lead, 1))
    entries = np.arange(start, years, life or years)
    paid_in = entries[:, None] - lead + np.arange(len(shares))
    amounts = np.broadcast_to(candidate.cost * shares / shares.sum(), paid_in.shape)
    # Only a proposed order can start building before the plan begins. What is overdue is paid in the first year.
    capital = np.bincount(np.maximum(paid_in, 0).ravel(), amounts.ravel(), years + 1).astype(float)
    running, residual = np.zeros((2, years + 1))
    running[start:years] = candidate.running_cost
    unused_life = (entries[-1] + life - years) / life if life else 0.0
    residual[years] -= candidate.cost * (unused_life if candidate.residual_share is None else candidate.residual_share)
    return Payments(capital, running, residual)


def discount_factors(rate: float, years: int) -> Array:
    return (1 + rate) ** -np.arange(years + 1.0)
