"""The one model: a module for each step from energy to indicators, each working on a whole batch of draws."""
