"""The error that a script reports without a traceback."""


class ScriptError(Exception):
    """Ends the script with a message and status 2."""
