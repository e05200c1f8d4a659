class CommandError(Exception):
    """A fault that the user can mend. Its text, which says how, is all that they see."""
