"""One problem on many graphs: in order, in constant memory, here or on other processes and machines."""

from .command import Counts, write_batch
from .stream import run_batch

__all__ = ["Counts", "run_batch", "write_batch"]
