"""Proved-optimal independent sets, cliques and colourings of perfect graphs.

The public names are listed in __init__.pyi. They load on first use, so that `perfectgraphs --help` and
NetworkX's search for backends do not import numba.
"""

import lazy_loader as _lazy_loader

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
