"""Maximum weight independent sets, each with a bound on all others.

`self_reduction.py` has the textbook method: theta calls and vertex deletion. `fixing.py` is its fast form.
`solve.py` reaches them by way of the presolve in `rules/`.
"""
