"""What is measured, in groups. Each module here is a group, and a section of the manual's page.

The first line of its docstring is the heading, and the rest says what the rows mean. Its `cases()`
does no work until a side is run.
"""

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

_FIRST = ("matrices", "formulas", "random_frames", "fields", "given", "snapping", "polytopes")
_OTHERS = sorted(module.name for module in iter_modules(__path__) if module.name not in _FIRST)
GROUPS = (*_FIRST, *_OTHERS)


def group(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")
