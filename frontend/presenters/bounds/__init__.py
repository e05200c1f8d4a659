"""The results of a random-set analysis, and of a comparison of planning stages."""
