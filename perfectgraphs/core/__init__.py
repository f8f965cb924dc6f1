"""What every layer shares: graphs as arrays, compiled kernels, and the budget of a run."""
