"""Reading and writing graph files. Importing this package loads neither NetworkX nor NumPy."""

from typing import TYPE_CHECKING

import lazy_loader as _lazy_loader

if TYPE_CHECKING:
    from .plumbing.options import FORMATS as FORMATS
    from .reading import (
        Record as Record,
        read_graph as read_graph,
        read_graphs as read_graphs,
        read_records as read_records,
    )
    from .weights import read_weights_file as read_weights_file
    from .writing import write_graph as write_graph, write_graphs as write_graphs

# The readers of tables take a while to load, and most runs of the command need none of them.
__getattr__, __dir__, __all__ = _lazy_loader.attach(
    __name__,
    submod_attrs={
        "plumbing.options": ["FORMATS"],
        "reading": ["Record", "read_graph", "read_graphs", "read_records"],
        "weights": ["read_weights_file"],
        "writing": ["write_graph", "write_graphs"],
    },
)
