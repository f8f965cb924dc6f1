"""The constants that choose between the methods for colourings. Seconds are modelled."""

# Peeling
RESTARTS = (4, 25, 50)  # allowed with tabu search, rough calls and careful calls, before calls get harder
ROUGH_CHECKS, CAREFUL_CHECKS = 4, 30  # of theta's bounds
MOST_SETBACKS = 40  # in a row, on a sparse graph. So many mean that its cliques are too many to know

# Recolouring, on a graph that is not perfect
DENSEST = 10  # conflicts for each pair that could share a colour, up to which the conflicts are weighted
SHORT_SECONDS, LONG_SECONDS = 0.2, 2  # of patience, before peeling and as the last resort
SHORT_SHARE = 0.1  # of the patience in passes, before peeling
TURN = 3  # without a time limit, a turn takes at most so many times its patience

# Theta's lower bound. After an exact search it only lets `verify` confirm more.
THETA_SECONDS, THETA_SECONDS_AFTER_SEARCH = 1.5, 0.02
