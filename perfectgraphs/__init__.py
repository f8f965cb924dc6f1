"""Proved-optimal independent sets, cliques and colourings of perfect graphs."""
