"""Symmetric matrices that are constant on classes of entries, as short vectors and as small blocks.

If the classes span a Jordan algebra, one orthogonal basis makes all its members block diagonal, with many
blocks repeated. One copy of each shows the eigenvalues. The basis comes from random members, after Murota,
Kanno, Kojima and Kojima, "A numerical algorithm for block-diagonal decomposition of matrix *-algebras"
(2010). A fibre is a class of diagonal entries; each basis vector lies within one, so the change is sparse.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.jit import fast_kernel, kernel
from ..core.run import Run
from .lapack import diagonalise, multiply

_NOISE = 1e-8  # members have entries of about 1, so this is far from both rounding errors and chance
_ROUND_TRIP = 1e-10  # a basis that errs by more would limit the accuracy of theta


class Terms(NamedTuple):
    """A sparse matrix from coordinates to the upper triangles of blocks, in the order of `places`."""

    places: Array  # in the flat array of blocks
    owners: Array  # coordinates
    shares: Array
    on_diagonal: Array

    @staticmethod
    def of_entries(n: int, rows: Array, columns: Array, shares: Array) -> Terms:
        """For one block of order n, and a coordinate for each entry."""
        return Terms(
            rows * np.uint32(n) + columns, np.arange(len(rows), dtype=np.uint32), shares, rows == columns
        )


class Algebra:
    """A member's coordinate c is its entry in class c times lengths[c], which keeps inner products.

    Its blocks lie end to end in one flat array, each times the root of its multiplicity.
    """

    orders: Array
    multiplicities: Array
    terms: Terms

    def __init__(self, classes: Array) -> None:
        self.classes = classes
        self.rows, self.columns, self.lengths = _representatives(classes, int(classes.max()) + 1)

    @property
    def size(self) -> int:
        """Of the flat array."""
        return int(self.orders @ self.orders)

    @staticmethod
    def full(n: int) -> Algebra:
        """All symmetric matrices, as one block."""
        algebra = Algebra(_number_entries(n))
        algebra.orders, algebra.multiplicities = np.array([n]), np.ones(1)
        algebra.terms = Terms.of_entries(n, algebra.rows, algebra.columns, 1 / algebra.lengths)
        return algebra

    @staticmethod
    def spanned_by(classes: Array, run: Run) -> Algebra | None:
        """None if the time ran out, or the basis is not accurate."""
        algebra, rng, parts, offset = Algebra(classes), np.random.default_rng(0), [], 0
        vertices = np.argsort(classes.diagonal(), kind="stable")
        by_fibre = classes[np.ix_(vertices, vertices)]
        algebra.orders, algebra.multiplicities, vectors, spans = _find_basis(by_fibre, rng)
        for order, end, copies in zip(
            algebra.orders, algebra.orders.cumsum(), algebra.multiplicities, strict=True
        ):
            if run.expired():
                return None
            own = slice(end - order, end)
            parts.append(
                _block_terms(by_fibre, algebra.lengths, vectors[own], spans[own], offset, copies**0.5)
            )
            offset += int(order) ** 2
        algebra.terms = Terms(*map(np.concatenate, zip(*parts, strict=True)))
        member, blocks = rng.standard_normal(len(algebra.rows)), np.zeros(algebra.size)
        spread(*algebra.terms, member, blocks)
        collect(*algebra.terms, blocks, error := -member)
        return algebra if abs(error).max() < _ROUND_TRIP else None

    def matrix(self, member: Array) -> Array:
        return (member / self.lengths).take(self.classes)

    def nearest(self, matrix: Array) -> Array:
        return np.bincount(self.classes.ravel(), matrix.ravel()) / self.lengths


def _find_basis(classes: Array, rng: np.random.Generator) -> tuple[Array, Array, Array, Array]:
    """The blocks' orders and multiplicities, orthonormal rows for one copy of each, and their fibres' ranges.

    The vertices must be sorted by fibre.
    """
    count = classes.max() + 1

    def member() -> Array:
        return rng.standard_normal(count).take(classes)

    eigenvectors, spans, starts = _eigenspaces(member(), classes.diagonal())
    sizes, spaces = np.diff(starts, append=len(classes)), np.arange(len(starts))
    # Eigenspaces belong to the same block if a member links them. The first of them leads it.
    images, links = np.empty((2, len(starts), len(classes)))
    multiply(eigenvectors[starts], member(), images)
    multiply(images, eigenvectors.T.copy(), links)
    linked = np.add.reduceat(links**2, starts, axis=1) > _NOISE**2
    leaders = (linked | (spaces == spaces[:, None])).argmax(axis=1)
    # One copy of a block is what the members make of one vector of its leader.
    layers = np.zeros((1, len(classes)))  # each has at most one unit vector in each eigenspace
    layers[0, starts[leaders]] = 1.0
    while len(layers) <= 2 * sizes.max():
        mixture = (layers * rng.standard_normal((len(layers), len(starts))).repeat(sizes, axis=1)).sum(axis=0)
        image = _times(eigenvectors, _times(member(), _times(eigenvectors.T, mixture)))
        if not (layer := _new_directions(image, layers, starts, sizes)).any():
            break
        layers = np.vstack((layers, layer))
    depth, space = np.nonzero(np.add.reduceat(layers**2, starts, axis=1))
    order = np.argsort(leaders[space], kind="stable")
    depth, space, vectors = depth[order], space[order], np.empty((len(space), len(classes)))
    multiply(layers[depth] * (spaces.repeat(sizes) == space[:, None]), eigenvectors, vectors)
    blocks, orders = np.unique(leaders[space], return_counts=True)
    return orders, np.bincount(leaders, sizes)[blocks] / orders, vectors, spans[starts[space]]


def _new_directions(vector: Array, layers: Array, starts: Array, sizes: Array) -> Array:
    """Gram-Schmidt within each eigenspace: a unit vector, or zero where the layers leave nothing."""
    for _ in range(2):
        overlaps = np.add.reduceat(layers * vector, starts, axis=1)
        vector = vector - (layers * overlaps.repeat(sizes, axis=1)).sum(axis=0)
    norms = np.sqrt(np.add.reduceat(vector**2, starts))
    return vector / np.where(norms < _NOISE, np.inf, norms).repeat(sizes)


def _times(matrix: Array, vector: Array) -> Array:
    return np.einsum("ij,j->i", matrix, vector)  # NumPy's own BLAS threads would compete with SciPy's


def _eigenspaces(member: Array, fibres: Array) -> tuple[Array, Array, Array]:
    """Each fibre's eigenvectors as rows, the ranges of their fibres, and where eigenspaces start."""
    n = len(member)
    vectors, values, spans = np.zeros((n, n)), np.empty(n), np.empty((n, 2), np.int64)
    ends = np.flatnonzero(np.diff(fibres, prepend=-1, append=-1))
    for first, end in pairwise(ends):
        square = member[first:end, first:end].copy()
        values[first:end] = diagonalise(square)
        vectors[first:end, first:end], spans[first:end] = square, (first, end)
    new = np.diff(values, prepend=0.0) > _NOISE
    new[ends[:-1]] = True
    return vectors, spans, np.flatnonzero(new)


@kernel
def _number_entries(n: int) -> Array:
    classes, count = np.empty((n, n), np.int32), 0
    for i in range(n):
        for j in range(i, n):
            classes[i, j] = classes[j, i] = count
            count += 1
    return classes


@kernel
def _representatives(classes: Array, count: int) -> tuple[Array, Array, Array]:
    """The row and column of one entry of each class, and the root of the number of its entries."""
    rows, columns, sizes = np.empty(count, np.uint32), np.empty(count, np.uint32), np.zeros(count)
    for i in range(len(classes)):
        for j in range(i, len(classes)):
            c = classes[i, j]
            rows[c], columns[c] = i, j
            sizes[c] += 1 if i == j else 2
    return rows, columns, np.sqrt(sizes)


@kernel
def _block_terms(
    classes: Array, lengths: Array, vectors: Array, spans: Array, offset: int, scale: float
) -> tuple[Array, Array, Array, Array]:
    """The `Terms` of the block with this basis, which starts at `offset`."""
    order, room, count = len(vectors), 0, 0
    for a in range(order):  # a class between two fibres meets every row of either
        room += (order - a) * (spans[a, 1] - spans[a, 0])
    places, owners = np.empty(room, np.uint32), np.empty(room, np.uint32)
    shares, on_diagonal, term_of = np.zeros(room), np.empty(room, np.bool_), np.zeros(len(lengths), np.int64)
    for a in range(order):
        for b in range(a, order):
            first = count
            for i in range(spans[a, 0], spans[a, 1]):
                for j in range(spans[b, 0], spans[b, 1]):
                    c = classes[i, j]
                    if term_of[c] <= first and count < room:
                        places[count], owners[count], on_diagonal[count] = offset + a * order + b, c, a == b
                        term_of[c] = count = count + 1  # numbered from 1
                    shares[term_of[c] - 1] += vectors[a, i] * vectors[b, j]
    for e in range(count):
        shares[e] *= scale / lengths[owners[e]]
    return places[:count], owners[:count], shares[:count], on_diagonal[:count]


@fast_kernel
def spread(places: Array, owners: Array, shares: Array, _: Array, member: Array, blocks: Array) -> None:
    """Write a member's blocks, at `places` only."""
    total, last = 0.0, np.uint32(0)  # summed here, since `blocks` may have single precision
    for e in range(len(places)):
        total = shares[e] * member[owners[e]] + (total if places[e] == last else 0.0)
        blocks[places[e]], last = total, places[e]


@fast_kernel
def collect(
    places: Array, owners: Array, shares: Array, on_diagonal: Array, blocks: Array, member: Array
) -> None:
    """Add the adjoint of `spread` to `member`. For an algebra's own terms, that is also the inverse."""
    for e in range(len(places)):
        member[owners[e]] += (2 - on_diagonal[e]) * shares[e] * blocks[places[e]]
