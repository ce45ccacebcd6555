"""Splits an h5ad by donor with anndata: load, subset and save."""

import sys
from pathlib import Path

import anndata
import numpy as np


def main(path: str, folder: Path) -> None:
    folder.mkdir()
    cells = anndata.read_h5ad(path)
    donors = np.random.default_rng(42).permutation(cells.obs["donor"].cat.categories)
    parts = np.split(donors, [round(0.8 * len(donors)), round(0.9 * len(donors))])
    for name, part in zip(["train", "valid", "test"], parts, strict=True):
        cells[cells.obs["donor"].isin(part)].write_h5ad(folder / f"{name}.h5ad")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
