"""Writes a synthetic h5ad: CELLS cells from 40 donors by 20,000 genes, as CSR with VALUES counts a cell."""

import sys

import anndata
import h5py
import numpy as np
import pandas as pd
from scipy import sparse

GENES, DONORS, CELL_TYPES, BLOCK = 20_000, 40, 24, 20_000


def random_block(rng: np.random.Generator, cells: int, values: int) -> sparse.csr_matrix:
    """One gene from each of `values` equal stretches, so that a row's indices ascend."""
    stretch = GENES // values
    indices = stretch * np.arange(values, dtype=np.int32) + rng.integers(stretch, size=(cells, values), dtype=np.int32)
    counts = rng.geometric(0.5, cells * values).astype(np.float32)
    return sparse.csr_matrix((counts, indices.ravel(), values * np.arange(cells + 1)), shape=(cells, GENES))


def main(path: str, cells: int, values: int) -> None:
    rng = np.random.default_rng(0)
    cell_type = rng.integers(CELL_TYPES, size=cells)
    obs = pd.DataFrame(
        {
            "donor": pd.Categorical.from_codes(
                np.sort(rng.integers(DONORS, size=cells)), [f"D{i}" for i in range(DONORS)]
            ),
            "cell_type": pd.Categorical.from_codes(cell_type, [f"type {i}" for i in range(CELL_TYPES)]),
        },
        index=[f"cell-{i}" for i in range(cells)],
    )
    positions = rng.normal(0, 6, (CELL_TYPES, 2))[cell_type] + rng.normal(0, 0.7, (cells, 2))
    var = pd.DataFrame(index=[f"gene-{i}" for i in range(GENES)])
    anndata.AnnData(obs=obs, var=var, obsm={"X_umap": positions.astype(np.float32)}).write_h5ad(path)

    # In blocks, so that the largest file needs no more memory than the smallest.
    with h5py.File(path, "a") as file:
        settings = {"chunks": (2**17,), "indptr_dtype": np.int64}
        anndata.io.write_elem(file, "X", random_block(rng, min(BLOCK, cells), values), dataset_kwargs=settings)
        matrix = anndata.io.sparse_dataset(file["X"])
        for start in range(BLOCK, cells, BLOCK):
            matrix.append(random_block(rng, min(BLOCK, cells - start), values))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
