"""How each file was read. The package logs that, and the command prints it."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Reading(NamedTuple):
    """The reading of a file in words, and the shape of its matrix if it holds one."""

    words: str
    shape: tuple[int, int] | None


class Readings(logging.Handler):
    """The latest reading of each file, by the file's name."""

    def __init__(self) -> None:
        super().__init__()
        self.by_name: dict[str, Reading] = {}

    def emit(self, record: logging.LogRecord) -> None:
        if (file := getattr(record, "file", None)) is not None:
            self.by_name[str(file)] = Reading(record.getMessage(), getattr(record, "shape", None))


@contextmanager
def collected() -> Iterator[dict[str, Reading]]:
    """The readings of the files that are read inside this context."""
    logger, handler = logging.getLogger("exactsh"), Readings()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield handler.by_name
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
