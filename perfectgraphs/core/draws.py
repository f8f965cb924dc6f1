"""Random numbers for kernels, from a state that the caller carries."""

from __future__ import annotations

import numpy as np

from .jit import kernel


@kernel
def next_random(state: int) -> int:
    """A linear congruential step, with Knuth's constants. Use the bits from 20 upwards."""
    # Unsigned, because the compiler may assume that a signed product never overflows.
    mixed = np.uint64(state) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(mixed & np.uint64(2**63 - 1))  # type: ignore[return-value]
