"""The version of Wattworth, stored with every run."""

__version__ = "1.0.0"
