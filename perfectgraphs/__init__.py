"""Proved-optimal independent sets, cliques and colourings of perfect graphs.

Names load on first use, so that `perfectgraphs --help` and NetworkX's search for backends do not import numba.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

_EXPORTS = {
    "api.theta": ["lovasz_theta"],
    "api.geometry": ["orthonormal_representation", "vector_coloring"],
    "api.capacity": ["shannon_capacity_bounds"],
    "api.sets": ["max_weight_independent_set", "max_weight_clique"],
    "api.coloring": ["min_coloring", "min_clique_cover", "weighted_coloring", "weighted_clique_cover"],
    "api.perfection": ["is_perfect", "find_obstruction", "check_perfect"],
    "checker": ["verify"],
    "storage": ["save_result", "load_result", "result_to_dict", "result_from_dict"],
    "files": ["read_graph", "read_graphs", "write_graph", "write_graphs"],
    "examples": ["load_example", "example_names"],
    "batch": ["run_batch"],
    "teaching": ["explain", "Explanation", "draw"],
    "events": ["Event"],
    "results": [
        "ThetaResult",
        "SetResult",
        "ColoringResult",
        "CoverResult",
        "WeightedColoringResult",
        "WeightedCoverResult",
        "PerfectionResult",
        "Obstruction",
        "Certificate",
        "ThetaDual",
        "OrthonormalRepresentation",
        "VectorColoring",
        "CapacityBounds",
    ],
    "errors": [
        "PerfectGraphsError",
        "InputError",
        "FormatError",
        "TooLargeError",
        "MissingExtraError",
        "CertificateError",
        "TimeLimitError",
        "NotPerfectError",
        "PerfectGraphsWarning",
    ],
}
_MODULE_OF = {name: module for module, names in _EXPORTS.items() for name in names}
_SUBMODULES = ("generators", "paper")
__all__ = [*_MODULE_OF, *_SUBMODULES]


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return import_module(f"{__name__}.{name}")
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(__all__)
