"""A recorded run, told step by step: a story for each problem, and what they share."""
