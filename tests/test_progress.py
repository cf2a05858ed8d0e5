import io
import sys

import pytest

import exactsh as sh
from exactsh import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize("stream", [Terminal, Notebook, io.StringIO])
@pytest.mark.parametrize("query", ["vertices", "cells", "volume", "ehrhart"])
def test_progress_shows_where_someone_watches_and_is_wiped(monkeypatch, stream, query):
    monkeypatch.setattr(progress, "_DELAY", 0)
    monkeypatch.setattr(sys, "stderr", stream())
    getattr(sh.Problem([2, 2, 2], [1] * 6).polytope(), query)()
    shown = sys.stderr.getvalue()
    assert (" of " in shown and shown.endswith(" \r")) if stream is not io.StringIO else not shown
