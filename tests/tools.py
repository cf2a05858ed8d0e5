"""Outside programs and fresh processes."""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def _missing(what):
    if os.environ.get("EXACTSH_NO_SKIPS"):
        pytest.fail(f"{what} is not installed, and in CI this test may not skip")
    pytest.skip(f"{what} is not installed")


def program(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or _missing(names[0])


def module(name):
    package = name.split(".")[0]
    return importlib.import_module(name) if importlib.util.find_spec(package) else _missing(package)


def python(*arguments, timeout=120, **options):
    """Run a fresh interpreter. The timeout only keeps a hang from stopping the other tests."""
    options.setdefault("text", True)
    environment = os.environ | options.pop("env", {})
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, timeout=timeout, env=environment, **options)
