class CommandError(Exception):
    """Ends the command with status 2 and one sentence on stderr."""
