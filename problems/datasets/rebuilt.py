"""Three combinatorial matrices of the SuiteSparse collection, built from their definitions."""

from collections.abc import Sequence
from itertools import combinations, permutations, product

import scipy.sparse as sp

from ..linalg.arrays import Matrix


def boundary(faces: Sequence[tuple[object, ...]], facets: Sequence[tuple[object, ...]]) -> Matrix:
    """A row for each face, with a sign for each facet that is left when one of its points is dropped."""
    column = {facet: j for j, facet in enumerate(facets)}
    triples = [
        ((-1.0) ** k, i, column[face[:k] + face[k + 1 :]]) for i, face in enumerate(faces) for k in range(len(face))
    ]
    values, rows, columns = zip(*triples, strict=True)
    return sp.csr_array((values, (rows, columns)), shape=(len(faces), len(facets)))


def pairs_in_blocks(points: int, size: int) -> Matrix:
    """A row for each pair of points and a column for each set of `size` points, both in lexicographic order."""
    row = {pair: i for i, pair in enumerate(combinations(range(points), 2))}
    places = [
        (row[pair], j) for j, block in enumerate(combinations(range(points), size)) for pair in combinations(block, 2)
    ]
    return sp.csr_array(([1.0] * len(places), tuple(zip(*places, strict=True))))


def chessboard(ranks: int, files: int, k: int) -> Matrix:
    """The k-th boundary map of the complex whose faces are placements of non-attacking rooks; ranks <= files.

    The order is that of the collection's ch3-3-b1 and ch8-8-b1: squares are numbered as they first occur in the
    full placements, rows are in lexicographic order, and columns in its reverse.
    """
    squares = dict.fromkeys(square for full in permutations(range(files), ranks) for square in enumerate(full))
    number = {square: i for i, square in enumerate(squares)}

    def placements(rooks: int) -> list[tuple[object, ...]]:
        lines = product(combinations(range(ranks), rooks), permutations(range(files), rooks))
        return sorted(tuple(sorted(number[square] for square in zip(r, f, strict=True))) for r, f in lines)

    return boundary(placements(k + 1), placements(k)[::-1])


REBUILT = {
    "bibd_81_3": lambda: pairs_in_blocks(81, 3),
    "ch7-8-b1": lambda: chessboard(7, 8, 1),
    "ch6-6-b5": lambda: chessboard(6, 6, 5),
}
