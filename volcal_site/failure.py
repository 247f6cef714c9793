class StartupError(Exception):
    """A reason why a command cannot go on, written for the person at the terminal."""
