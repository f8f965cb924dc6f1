"""Optimal colourings and clique covers, weighted or not.

A cover of a piece by cliques is a colouring of its complement, and its proof is an independent set of the
piece. So one routine serves all four problems; the words used here are those of colouring.
"""
