"""The modules that pickles of 0.1.0 name, kept as aliases so that those pickles load."""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType

# The module in 0.1.0, and those that now hold what a pickle can ask of it.
_MOVED = {
    "algorithms.entries": ["step_b.sources"],
    "choices": ["objects.choices", "objects.freedom"],
    "data": ["objects.problem_data"],
    "decomposition": ["given.decompose", "objects.decomposition"],
    "derivation": ["objects.derivation"],
    "eigensteps": ["objects.eigensteps"],
    "exact_matrix": ["objects.matrix"],
    "files": ["saved.read"],
    "frame": ["objects.frame"],
    "measures": ["objects.polytope"],
    "polytope": ["objects.polytope"],
    "problem": ["objects.problem"],
    "report": ["objects.report"],
    "self_adjoint": ["objects.self_adjoint"],
    "storage": ["saved.format"],
    "table": ["objects.eigensteps"],
    "verification": ["given.verify"],
}
# Base classes of 0.1.0, under which a method was pickled.
_MERGED = {"Measures": "Polytope", "Table": "Eigensteps"}


def install() -> None:
    """Let `pickle` import the old names."""
    for old, homes in _MOVED.items():
        alias = sys.modules[f"exactsh.{old}"] = ModuleType(f"exactsh.{old}")
        for home in homes:
            members = vars(import_module(f"exactsh.{home}"))
            vars(alias).update({k: v for k, v in members.items() if not k.startswith("_")})
            vars(alias).update({k: members[v] for k, v in _MERGED.items() if v in members})
