"""What is measured: each module here has a `cases()`, which does no work until a side is run."""

from importlib import import_module
from pkgutil import iter_modules

CASES = [
    case
    for module in iter_modules(__path__)
    for case in import_module(f"{__name__}.{module.name}").cases()
]
