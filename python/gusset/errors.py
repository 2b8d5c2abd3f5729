"""One exception for each of the program's exit statuses. Each has the program's own message."""

from gusset.results import Result


class GussetError(Exception):
    """A fault of the machine's, and the base of the others."""


class InputError(GussetError):
    """The case or its grid was refused."""


class Unfinished(GussetError):
    """A run that has no answer, but has written `result` all the same."""

    def __init__(self, message: str, result: Result | None = None):
        super().__init__(message)
        self.result = result


class Diverged(Unfinished):
    """`result` has the last good state."""


class Stopped(Unfinished):
    """By a limit, a stall or a signal, as `result.summary["stop_reason"]` says."""
