"""Theta engines. They know arrays only, and nothing that they say is trusted until it is proved."""

from functools import cache
from importlib import import_module

from .base import Engine

# An engine is imported when it is first weighed, so that a small job loads only what it uses.
# name: (module, class, whether a user may ask for it, whether "auto" weighs it against the others)
ENGINES = {
    "ipm": ("interior", "InteriorPoint", True, True),
    "admm": ("admm", "Admm", True, True),
    "lowrank": ("lowrank", "LowRank", False, False),
    "cliques": ("cover", "CoverEngine", False, False),
    "factored": ("factored", "Factored", False, False),
    "signed": ("signed", "Signed", False, False),
    "mmw": ("mmw", "Mmw", True, False),
    "mmw-exact": ("mmw_exact", "MmwExact", True, False),
}


@cache
def load(name: str) -> type[Engine]:
    module, kind, _, _ = ENGINES[name]
    engine: type[Engine] = getattr(import_module(f".{module}", __name__), kind)
    return engine
