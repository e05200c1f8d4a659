"""The pages of a study's Risk tab."""
