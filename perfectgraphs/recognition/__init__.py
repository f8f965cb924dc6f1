"""Deciding whether a graph is perfect: decompose, test the basic classes, and search what is left."""

from .decide import Verdict, brief_search, decide, short_search

__all__ = ["Verdict", "brief_search", "decide", "short_search"]
