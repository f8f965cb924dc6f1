"""The linear program over cliques: maximise w·x, with x ≥ 0 and x(K) ≤ 1 for every clique K.

Its dual is a fractional cover by cliques, which bounds both the heaviest independent set and theta. On a
perfect graph all three are equal (Chvátal, 1975). Nothing here needs an n × n array.
"""
