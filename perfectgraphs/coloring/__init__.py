"""Optimal colourings and clique covers, weighted or not. `peeling.py` has the textbook method.

A cover of a piece by cliques is a colouring of its complement, and its proof is an independent set of the
piece. So all four problems are the set problem with a cover as its proof; the words here are of colouring.
"""
