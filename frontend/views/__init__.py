"""A module for each page or group of pages, each with its own routes."""
