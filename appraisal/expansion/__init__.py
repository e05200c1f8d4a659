"""Expansion planning: which plants to build, and when, to meet a demand forecast at least cost."""
