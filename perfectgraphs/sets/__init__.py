"""Maximum weight independent sets, each with a bound on all others.

`self_reduction.py` has the textbook method: theta calls and vertex deletion. `fixing.py` is its fast form.
`rules/__init__.py` lists what runs before them.
"""
