"""Sets and colourings in the user's own weights: from the solvers' units to exact bounds and certificates."""
