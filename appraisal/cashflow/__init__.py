"""Measures of a cash flow, for a batch at once: flows are lines of years by draws."""
