"""Every error that exactsh raises on purpose."""


class ExactshError(Exception):
    """The base of all errors of exactsh."""


class InputError(ExactshError, ValueError):
    """The input is not what the operation needs. The message names the cause."""


class MajorizationError(InputError):
    """The spectrum does not majorize the diagonal, so there is no such matrix."""


class EigenstepError(InputError):
    """A table, or a chosen entry, breaks the definition of eigensteps."""


class TooLargeError(ExactshError):
    """The work or the input is past a limit. The message says which, and what to do."""


class UndecidedError(ExactshError):
    """A claim within a tolerance was neither proved nor refuted. The message says how near."""
