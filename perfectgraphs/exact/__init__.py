"""exact=True: what presolve and theta leave open goes to an outside engine, whose answers are checked.

That there is no better answer is the engine's word. It has no certificate, and the result says so.
"""
