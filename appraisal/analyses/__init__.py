"""Analyses: each chooses a batch for the one model and summarises the answers."""
