"""Symmetric matrices that are constant on classes of entries, as short vectors and as small blocks.

If the classes span a Jordan algebra, one orthogonal basis makes all its members block diagonal, with many
blocks repeated. One copy of each shows the eigenvalues. The basis comes from random members, after Murota,
Kanno, Kojima and Kojima, "A numerical algorithm for block-diagonal decomposition of matrix *-algebras"
(2010). A fibre is a class of diagonal entries; each basis vector lies within one, so the change is sparse.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.jit import fast_kernel, kernel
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

    def __init__(self, classes: Array, basis: _Basis | None = None) -> None:
        n = len(classes)
        self.classes = classes
        self.rows, self.columns, self.lengths = _representatives(classes, classes.max() + 1)
        if basis is None:
            self.orders, self.multiplicities = np.array([n]), np.ones(1)
            self.terms = Terms.of_entries(n, self.rows, self.columns, 1 / self.lengths)
        else:
            self.orders, self.multiplicities = basis.orders, basis.multiplicities
            self.terms = Terms(*_change(classes, self.lengths, *basis))
        self.size = int(self.orders @ self.orders)

    @staticmethod
    def full(n: int) -> Algebra:
        """All symmetric matrices, as one block."""
        return Algebra(_number_entries(n))

    @staticmethod
    def spanned_by(classes: Array) -> Algebra | None:
        """None if no accurate basis was found."""
        rng = np.random.default_rng(0)
        algebra = Algebra(classes, _find_basis(classes, rng))
        member, blocks = rng.standard_normal(len(algebra.rows)), np.empty(algebra.size)
        spread(*algebra.terms, member, blocks)
        collect(*algebra.terms, blocks, error := -member)
        return algebra if abs(error).max() < _ROUND_TRIP else None

    def matrix(self, member: Array) -> Array:
        return (member / self.lengths).take(self.classes)

    def nearest(self, matrix: Array) -> Array:
        return np.bincount(self.classes.ravel(), matrix.ravel()) / self.lengths


class _Basis(NamedTuple):
    """Orthonormal vectors for one copy of each block, in order."""

    orders: Array
    multiplicities: Array
    vectors: Array  # rows, with their entries in the order of `vertices`
    spans: Array  # int[vectors, 2]: the range of each one's fibre in `vertices`
    vertices: Array  # sorted by fibre


def _find_basis(classes: Array, rng: np.random.Generator) -> _Basis:
    vertices = np.argsort(classes.diagonal(), kind="stable")
    classes, count = classes[np.ix_(vertices, vertices)], classes.max() + 1
    eigenvectors, spans, starts = _eigenspaces(rng.standard_normal(count).take(classes), classes.diagonal())
    sizes, spaces = np.diff(starts, append=len(classes)), np.arange(len(starts))

    def act(vector: Array) -> Array:
        """Multiply by a new random member, in the basis of eigenvectors."""
        member = rng.standard_normal(count).take(classes)
        return _times(eigenvectors, _times(member, _times(eigenvectors.T, vector)))

    # Eigenspaces belong to the same block if a member links them. The first of them leads it.
    product, links = np.empty_like(eigenvectors), np.empty((len(starts), len(classes)))
    multiply(rng.standard_normal(count).take(classes), eigenvectors.T.copy(), product)
    multiply(eigenvectors[starts], product, links)
    linked = np.add.reduceat(links**2, starts, axis=1) > _NOISE**2
    leaders = (linked | (spaces == spaces[:, None])).argmax(axis=1)

    # One copy of a block is what the members make of one vector. A layer has a vector in each eigenspace.
    layers = np.zeros((1, len(classes)))
    layers[0, starts[leaders]] = 1.0
    while len(layers) <= 2 * sizes.max():
        image = act((layers * rng.standard_normal((len(layers), len(starts))).repeat(sizes, axis=1)).sum(0))
        for _ in range(2):
            image -= (layers * np.add.reduceat(layers * image, starts, axis=1).repeat(sizes, axis=1)).sum(0)
        norms = np.sqrt(np.add.reduceat(image**2, starts))
        if norms.max() < _NOISE:
            break
        layers = np.vstack((layers, image / np.where(norms < _NOISE, np.inf, norms).repeat(sizes)))
    layer, space = np.nonzero(np.add.reduceat(layers**2, starts, axis=1))
    order = np.argsort(leaders[space], kind="stable")
    layer, space = layer[order], space[order]
    vectors = np.empty((len(space), len(classes)))
    multiply(layers[layer] * (spaces.repeat(sizes) == space[:, None]), eigenvectors, vectors)
    blocks, orders = np.unique(leaders[space], return_counts=True)
    return _Basis(
        orders, np.bincount(leaders, sizes)[blocks] / orders, vectors, spans[starts[space]], vertices
    )


def _times(matrix: Array, vector: Array) -> Array:
    return np.einsum("ij,j->i", matrix, vector)  # NumPy's own BLAS threads would compete with SciPy's


def _eigenspaces(member: Array, fibres: Array) -> tuple[Array, Array, Array]:
    """Eigenvectors of each fibre's square as rows, the ranges of their fibres, and where eigenspaces start."""
    n = len(member)
    vectors, values, spans = np.zeros((n, n)), np.empty(n), np.empty((n, 2), np.int64)
    ends = np.flatnonzero(np.diff(fibres, prepend=-1, append=-1))
    for first, end in zip(ends[:-1], ends[1:], strict=True):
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
def _change(
    classes: Array,
    lengths: Array,
    orders: Array,
    multiplicities: Array,
    vectors: Array,
    spans: Array,
    vertices: Array,
) -> tuple[Array, Array, Array, Array]:
    """The sparse matrix from coordinates to blocks: rows, columns, values, and which rows are diagonal."""
    sums, met = np.zeros(len(lengths)), np.empty(len(lengths), np.int64)
    seen = np.full(len(lengths), -1)
    places, owners, shares, on_diagonal = [np.uint32(0)], [np.uint32(0)], [0.0], [False]
    first = offset = 0
    for block, order in enumerate(orders):
        for a in range(first, first + order):
            for b in range(a, first + order):
                place, count = offset + (a - first) * order + b - first, 0
                for i in range(spans[a, 0], spans[a, 1]):
                    row, left, right = classes[vertices[i]], vectors[a, i], vectors[b]
                    for j in range(spans[b, 0], spans[b, 1]):
                        c = row[vertices[j]]
                        if seen[c] != place:
                            seen[c], sums[c], met[count] = place, 0.0, c
                            count += 1
                        sums[c] += left * right[j]
                for c in met[:count]:
                    places.append(np.uint32(place))
                    owners.append(np.uint32(c))
                    shares.append(sums[c] * np.sqrt(multiplicities[block]) / lengths[c])
                    on_diagonal.append(a == b)
        first, offset = first + order, offset + order * order
    return np.array(places), np.array(owners), np.array(shares), np.array(on_diagonal)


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
