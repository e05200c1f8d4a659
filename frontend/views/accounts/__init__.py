"""Signing in, a user's own account, and inviting people."""
