"""The Tools menu, which needs no study."""
