"""The model, a row at a time. Each module mirrors the one of its name in `appraisal.model`."""
