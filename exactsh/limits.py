"""The limits that keep exact arithmetic from eating the machine; see docs/limits.md."""

from __future__ import annotations

from exactsh.errors import InputError, TooLargeError

# Input. These are fixed.
MAX_N = 5_000
MAX_DIGITS = 100_000
MAX_NESTING = 50
MAX_NUMBER_LENGTH = 1_000_000
MAX_FILE_BYTES = 200_000_000
MAX_SYMBOLS = 20_000
MAX_DEGREE = 512
MAX_PROOF_BITS = 2**21
MAX_RANDOM_WORK = 200_000_000

# Work. These are the defaults of `limit=`.
EXPANSION = 1_000_000
ALGEBRA = 30_000_000
CASES = 500
CELLS = 2_000
VERTICES = 100_000
COUNTING = 300_000_000


class Budget:
    """An allowance of work, which raises TooLargeError with `message` once it is overdrawn.

    `message` may hold ``{limit}``. A `limit` of None allows anything.
    """

    def __init__(self, limit: float | None, message: str) -> None:
        if limit is not None and not (isinstance(limit, (int, float)) and limit >= 0):
            raise InputError(f"limit must be a nonnegative number or None, not {limit!r}")
        self._limit = limit
        self._message = message
        self._spent = 0

    def allows(self, amount: int) -> bool:
        """Whether `amount` more would stay within the limit."""
        return self._limit is None or self._spent + amount <= self._limit

    def require(self, amount: int) -> None:
        """Raise unless `amount` more would stay within the limit."""
        if not self.allows(amount):
            raise TooLargeError(self._message.replace("{limit}", f"{self._limit:,}"))

    def spend(self, amount: int) -> None:
        """Take `amount` from the allowance."""
        self.require(amount)
        self._spent += amount


UNLIMITED = Budget(None, "")


def algebra_budget(limit: float | None = ALGEBRA) -> Budget:
    return Budget(
        limit,
        "exact linear algebra on these entries takes more than {limit} operations on terms; "
        "exactsh.verify, verify_frame, decompose and decompose_frame take a larger limit=..., or "
        "limit=None for none",
    )
