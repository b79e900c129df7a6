"""Three combinatorial matrices of the SuiteSparse collection, built from their definitions."""

from collections.abc import Sequence
from itertools import combinations, permutations

import scipy.sparse as sp

from ..system import Matrix


def incidence(faces: Sequence[tuple[object, ...]], facets: Sequence[tuple[object, ...]], signed: bool) -> Matrix:
    """A row for each face, with an entry for each facet that is left when one of its points is dropped."""
    column = {facet: j for j, facet in enumerate(facets)}
    triples = [
        ((-1.0) ** k if signed else 1.0, i, column[face[:k] + face[k + 1 :]])
        for i, face in enumerate(faces)
        for k in range(len(face))
    ]
    values, rows, columns = zip(*triples, strict=True)
    return sp.csr_array((values, (rows, columns)), shape=(len(faces), len(facets)))


def pairs_in_triples(points: int) -> Matrix:
    triples, pairs = (list(combinations(range(points), size)) for size in (3, 2))
    return incidence(triples, pairs, signed=False).T


def chessboard(ranks: int, files: int, k: int) -> Matrix:
    """The k-th boundary map of the complex whose faces are placements of non-attacking rooks."""

    def placements(rooks: int) -> list[tuple[object, ...]]:
        lines = combinations(range(ranks), rooks)
        return sorted(tuple(zip(r, f, strict=True)) for r in lines for f in permutations(range(files), rooks))

    return incidence(placements(k + 1), placements(k), signed=True)


REBUILT = {
    "bibd_81_3": lambda: pairs_in_triples(81),
    "ch7-8-b1": lambda: chessboard(7, 8, 1),
    "ch6-6-b5": lambda: chessboard(6, 6, 5),
}
