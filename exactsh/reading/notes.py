"""Warnings that point at the user's own line."""

from __future__ import annotations

import inspect
import warnings

from exactsh.errors import ExactshWarning, Remedy


def warn(cause: str, *remedies: Remedy) -> None:
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("exactsh."):
        level, frame = level + 1, frame.f_back
    warnings.warn(ExactshWarning(cause, *remedies), stacklevel=level)
