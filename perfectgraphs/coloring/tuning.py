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

# Column generation. Each round solves its linear program from cold, so it adds many columns and keeps few.
NEW_COLUMNS, COLUMN_MOVES = 50, 40  # tabu searches in a round, and the moves of each
KEPT_COLUMNS = 3  # for each vertex
COLUMN_SECONDS = 20  # in all, for a fractional colouring with neither exact=True nor a time limit
PRICE_SHARE = 1 / 16  # of a turn of exact search, for each step towards a bound from prices
PRICE_THETA = 4  # such steps must pay for an eigendecomposition, before theta has its one try
