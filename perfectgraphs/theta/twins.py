"""Hot kernels again, in NumPy, for the runs that would interpret them (see `core.jit.with_twin`).

Each rounds exactly as its kernel does, so a sum must run from left to right: `cumsum` and `bincount` do,
and `sum` and `dot` do not.
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array


def mirror(a: Array) -> None:
    np.copyto(a, a.T.copy(), where=np.tri(len(a), k=-1, dtype=np.bool_))


def fill_schur(
    T: Array,
    inverse: Array,
    vectors: Array,
    rows: Array,
    columns: Array,
    starts: Array,
    ridge: float,
    first: int,
    last: int,
    schur: Array,
) -> None:
    count, k, sizes = len(schur), np.arange(first, last), np.diff(starts)
    i, j, p, q = rows[starts[k]], columns[starts[k]], rows, columns
    Si, Sj, Ti, Tj = inverse[i], inverse[j], T[i], T[j]
    terms = Si[:, p] * Tj[:, q] + Si[:, q] * Tj[:, p] + Sj[:, p] * Ti[:, q] + Sj[:, q] * Ti[:, p]
    places = (k[:, None] - first) * count + np.arange(count).repeat(sizes)
    totals = np.bincount(places.ravel(), terms.ravel()).reshape(len(k), count)
    np.copyto(schur[first:last], sizes[k, None] * totals, where=np.arange(count) >= k[:, None])
    schur[k, k] *= 1 + ridge
    signed = k[vectors[1, k] > 0]
    schur[signed, signed] += vectors[2, signed] / vectors[1, signed]


def scaled_inverse_corner(diagonal: Array, subdiagonal: Array, scale: float) -> float:
    *own, pivot = (1 + scale * diagonal).tolist()
    for entry, beside in zip(own[::-1], (scale * subdiagonal[: len(own)]).tolist()[::-1], strict=True):
        if pivot <= 0:
            return np.float64(np.inf)
        pivot = entry - beside * beside / pivot
    return np.float64(1 / pivot if pivot > 0 else np.inf)
