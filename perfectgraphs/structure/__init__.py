"""Detectors of structure in a graph. Each returns a witness, or None; none knows of weights."""
