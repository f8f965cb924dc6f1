"""Reading and writing graph files. Importing this package loads neither NetworkX nor NumPy."""

from .options import FORMATS
from .reading import Record, read_graph, read_graphs, read_records
from .weights import read_weights_file
from .writing import write_graph, write_graphs

__all__ = [
    "FORMATS",
    "Record",
    "read_graph",
    "read_graphs",
    "read_records",
    "read_weights_file",
    "write_graph",
    "write_graphs",
]
