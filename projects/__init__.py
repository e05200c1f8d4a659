"""What is stored, and who may touch it."""
