"""The spectral norms of many small blocks at once."""

import numpy as np
import scipy.sparse as sp

from ....problems.linalg.arrays import Matrix
from ....problems.linalg.spectrum import squared_norm, squared_row_norms
from ....problems.linalg.work import spend
from .rows import reciprocal

SMALL = 64  # the most rows of a block that is treated with the others


def largest_norm_ratio(A: Matrix, size: int) -> float:
    """The largest |B|_2^2 / |B|_F^2 over the blocks B of `size` consecutive rows; 0 for a zero matrix."""
    if size > SMALL:
        blocks = (A[first : first + size] for first in range(0, A.shape[0], size))
        return max(squared_norm(B) / (float(squared_row_norms(B).sum()) or 1.0) for B in blocks)
    grams = _dense_grams(A, size) if isinstance(A, np.ndarray) else _sparse_grams(A, size)
    grams *= reciprocal(np.einsum("kii->k", grams))[:, None, None]
    # Eigenvalues cost far more than products, so skip the blocks that |G|_2 <= |G^4|_F^(1/4) rules out.
    powers = np.linalg.matrix_power(grams, 4)
    bounds = np.einsum("kij,kij->k", powers, powers) ** (1 / 8)
    likely = float(np.linalg.eigvalsh(grams[bounds.argmax()])[-1])
    rivals = grams[bounds > likely]
    spend(grams.size * (2 * size + 2) + (1 + len(rivals)) * 2 * size**3 / 3)
    return float(np.linalg.eigvalsh(rivals).max(initial=likely))


def _dense_grams(A: np.ndarray, size: int) -> np.ndarray:
    """BB' for each block, as (blocks, size, size). A short last block is filled up with zeros."""
    whole, left = divmod(A.shape[0], size)
    blocks, last = A[: whole * size].reshape(whole, size, A.shape[1]), A[whole * size :]
    grams = np.zeros((whole + (left > 0), size, size))
    np.matmul(blocks, blocks.mT, out=grams[:whole])
    grams[whole:, :left, :left] = last @ last.T
    spend(A.size * (size + 1) / 2)
    return grams


def _sparse_grams(A: Matrix, size: int) -> np.ndarray:
    """The same. Each block gets columns of its own, which leaves only the wanted part of AA'."""
    m, by_column = A.shape[0], A.tocsc()
    block = by_column.indices // size
    starts = np.append(True, np.append(block[1:] != block[:-1], True))[: A.nnz + 1]
    starts[by_column.indptr] = True
    pointers = np.flatnonzero(starts)
    apart = sp.csc_array((by_column.data, by_column.indices, pointers), shape=(m, pointers.size - 1))
    spend(float(np.sum(np.diff(pointers) ** 2)))
    product = (apart @ apart.T).tocoo()
    grams = np.zeros((-(-m // size), size, size))
    grams.reshape(-1, size)[product.row, product.col % size] = product.data
    return grams
