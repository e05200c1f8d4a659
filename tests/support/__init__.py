"""Real processes for tests to drive. They listen on loopback only, and end with the test."""
