"""A module for each resource. A docstring here is the text of the API's reference."""
