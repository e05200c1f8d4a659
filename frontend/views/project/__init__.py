"""What is done to studies and plans alike."""
