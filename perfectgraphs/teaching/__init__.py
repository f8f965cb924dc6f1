"""Watching the algorithm work: a run told in sentences and as a web page, and pictures of results."""

from .drawing import draw
from .explanation import Explanation, explain

__all__ = ["Explanation", "draw", "explain"]
