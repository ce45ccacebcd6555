"""Writes a folder of FILES synthetic h5ad samples of CELLS cells each, and beside it what anndata.concat makes of them.

Each lacks a few of 20,000 genes, keeps their symbols in var, and draws its barcodes from one list, as 10x does.
"""

import sys
from pathlib import Path

import anndata
import numpy as np
import pandas as pd
from cells import CELL_TYPES, DONORS, GENES, random_block

LACKED, BARCODES = 10, 737_280


def sample(rng: np.random.Generator, number: int, cells: int, values: int) -> anndata.AnnData:
    obs = pd.DataFrame(
        {
            "donor": pd.Categorical([f"D{number % DONORS}"] * cells),
            "cell_type": pd.Categorical([f"type {i}" for i in rng.integers(CELL_TYPES, size=cells)]),
        },
        index=[f"{i:016}-1" for i in rng.choice(BARCODES, cells, replace=False)],
    )
    var = pd.DataFrame({"gene_symbols": [f"GENE{i}" for i in range(GENES)]}, [f"ENSG{i:011}" for i in range(GENES)])
    obsm = {"X_umap": rng.normal(size=(cells, 2)).astype(np.float32)}
    data = anndata.AnnData(random_block(rng, cells, values), obs=obs, var=var, obsm=obsm)
    return data[:, np.sort(rng.choice(GENES, GENES - LACKED, replace=False))].copy()


def main(folder: Path, files: int, cells: int, values: int) -> None:
    rng = np.random.default_rng(0)
    samples = {f"sample-{number:04}.h5ad": sample(rng, number, cells, values) for number in range(files)}
    folder.mkdir()
    for name, data in samples.items():
        data.write_h5ad(folder / name)
    anndata.concat(samples, merge="same", index_unique="-").write_h5ad(folder.with_suffix(".h5ad"))


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
