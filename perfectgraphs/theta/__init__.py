"""The weighted Lovász theta function: one loop, one way to prove bounds, and engines that plug in."""
