"""The constants that steer theta, each with its reason. None of them can make a bound false.

Costs are modelled seconds: reading the clock would let the same input give different answers.
"""


def eigen_seconds(n: int) -> float:
    """Modelled time of one symmetric eigendecomposition, about that of a dense proof."""
    return 1e-5 + 6e-8 * n**2 + 1e-10 * n**3


def ipm_step_seconds(orders: list[int], unknowns: int, entries: int) -> float:
    """Modelled time of an interior-point step on blocks, when `entries` entries share `unknowns` values."""
    blocks = sum(3e-6 + 4e-8 * n**2 + 3.5e-10 * n**3 for n in orders)
    return 3e-5 + blocks + unknowns**3 / 1.2e11 + 1e-9 * unknowns * entries


# Memory, in bytes for each entry of an n × n matrix, as measured at the peak.
PROOF_BYTES = 80.0  # the proofs' copies and factors, and the result
ENGINE_BYTES = 240.0  # those and a dense engine's state

# Checks of the bounds. Intervals count the time of one proof, so that proofs take a small share.
FIRST_CHECK = 8  # earlier iterates prove nothing useful
SHORTEST_INTERVAL = 4  # keeps proofs below a fifth of the work
LONGEST_INTERVAL = 25  # a forecast can be far too gloomy
LONGEST_INTERVAL_FOR_SETS = 6  # a check may also find a set or delete vertices
LONGEST_SHARE = 0.2  # of the work so far: overshooting by this much is tolerable
FORECAST_SHARE = 0.7  # convergence tends to speed up, so check before the forecast end
STALL_ITERATIONS, STALL_RATIO = 1500, 0.9  # ADMM crosses shorter plateaus on degenerate problems

# Choosing engines. A rival is the engine that would take over, and shares are of its whole cost.
IPM_STEPS, ADMM_STEPS, ADMM_PROJECTIONS = 15, 350, 40  # typical runs, with a margin for ADMM's bad ones
ADMM_SHARE_FOR_SETS = 0.5  # a set needs less accuracy, which saves ADMM more than it saves the IPM
RIVAL_SHARE = 0.25  # as in renting skis: after this much, go on only if the end is in sight
SLOW_FORECAST, LATE_FORECAST = 1.5, 0.3  # "in sight", before and after the rival's whole cost is spent
LOWRANK_RIVAL_STEPS = 60  # eigendecompositions in which ADMM usually finds a set
LOWRANK_PATIENCE = 3  # rivals' costs to wait while the gap is closing, since a rival starts from nothing
LOWRANK_LEAST_SECONDS = 2e-3  # a cheaper IPM run beats the low-rank engine's overhead
LOWRANK_LEAST_N = 450  # below this a try for theta itself does not pay
LOWRANK_UNRIVALLED = 1.5  # eigendecompositions, about what it costs to learn how far the problem reduces
REDUCTION_LEAST_SECONDS = 1e-2  # a cheaper IPM run gains less than the search for a reduction costs

# ADMM
ANDERSON_HISTORY = 12  # more saves few steps, and each costs a pass over the history
ANDERSON_RIDGE = 1e-6  # covers the rounding errors of single precision
GAP_PER_RESIDUAL = 25.0  # the usual ratio of the proved gap to the residual, both relative
GAP_CAUTION = 1.2  # on the ratio last seen: a few more steps cost less than a failed check
LONGEST_RUN = 30  # of linear steps; by then the eigendecomposition is a small part of the cost
RUN_SHARE = 0.35  # of the steps so far: early on, the rank changes too fast for long runs
RUN_SOUND, RUN_UNSOUND = 1.2, 2.0  # the true residual over the foreseen one, to lengthen or shorten runs
RUN_UNDONE = 5.0  # a run may raise the residual this much, as it does while an eigenvalue changes sign
BALANCE_INTERVAL = 5  # the fewest steps between changes of scale, each of which empties the history
LIGHTEST_ROW = 0.01  # of the mean: the scale of a lighter row would magnify its errors in the dual
FIRST_LEAN = 30  # earlier residuals say more about the start than about the problem
LEAST_BIAS, MOST_BIAS = 0.03, 12.0  # beyond these one side stops moving
SINGLE_NOISE = 1.2e-5  # the relative residual at which single precision starts to hold the method back

# The low-rank engine
LOWRANK_STEPS = 30  # gradients between updates of the multipliers: exact inner solves are wasted
LOWRANK_HISTORY = 4  # a longer L-BFGS history costs more than the gradient
LOWRANK_PENALTY = 5.0  # higher freezes the first set found, and lower lets the multipliers oscillate
LIGHTEST_ROOT = 0.03  # caps the penalty at light vertices, which would make the problem stiff
LANCZOS_STEPS = 30  # enough to foresee whether a proof would succeed

# Matrix weights with adaptive steps
MMW_HISTORY = 10  # it is cheap beside a matrix exponential
MMW_STALL = 10_000  # iterations in which the gap must halve
MMW_FINEST = 1e-13  # the least relative gap that floating point can steer by
