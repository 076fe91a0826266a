"""The exceptions. Their messages are the program's, and so spell `zero_base` as `--zero-base`."""


class Error(Exception):
    """A failure of the run, such as a full disk; and the base of the other exceptions."""


class InputError(Error, ValueError):
    """The request is wrong, and nothing was written.

    origin: where the fault lies, such as "--to" or "routine.toml, line 4"; empty if it is in no one place.
    """

    origin: str = ""


class IncompleteStore(Error):
    """The store may lack some of the numbers that were asked for. `partial=True` takes those that it has.

    A store that keeps only counts raises it for all that its counts cannot answer, even with `partial=True`.
    """


class DamagedStore(Error):
    """The file is a store, but its contents cannot be trusted."""


class StoppedEarly(Error):
    """`time_limit` or `stop` ended the task before it had anything to show."""
