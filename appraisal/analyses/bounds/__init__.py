"""Bounds on the chance of a loss, from ranges that have no odds."""
