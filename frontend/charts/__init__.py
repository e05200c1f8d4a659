"""Charts, each described once as data."""
