"""The parts of a Monte Carlo run."""
