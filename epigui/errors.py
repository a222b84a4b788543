"""The failures a user can meet. Their messages are complete and fit to show."""


class EpiguiError(Exception):
    """Something could not be done, for the reason in the message."""


class InputError(EpiguiError):
    """A file, formula or value is wrong.

    ``field`` names the input at fault, so that the window can show the message beside it: a setting (``beta``,
    ``initial.S``, ``strategy1.fraction``, ``end``) or a part of the model (``flow2.rate``, ``let.N``).
    """

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class NumericalError(EpiguiError):
    """The input is well formed, but a computation diverged or did not converge."""


class Cancelled(Exception):
    """The job was stopped on request. Not an EpiguiError, so code that survives failures does not swallow it."""
