"""Writes a synthetic screen with no counts: GENES singles, PAIRS combinations and controls, in GEARS's notation."""

import sys

import anndata
import numpy as np
import pandas as pd


def main(path: str, cells: int, genes: int, pairs: int) -> None:
    rng = np.random.default_rng(0)
    first, second = np.triu_indices(genes, 1)
    # Some genes are in many combinations, and some in none.
    appeal = rng.exponential(size=genes)
    odds = appeal[first] * appeal[second]
    chosen = rng.choice(len(odds), pairs, replace=False, p=odds / odds.sum())
    names = [*(f"G{gene}+ctrl" for gene in range(genes)), *(f"G{first[i]}+G{second[i]}" for i in chosen)]
    shares = rng.lognormal(0, 0.5, len(names)) * np.where(np.arange(len(names)) < genes, 1.5, 1)
    codes = rng.choice(len(names) + 1, cells, p=[*(0.92 * shares / shares.sum()), 0.08])
    obs = pd.DataFrame(
        {"condition": pd.Categorical.from_codes(codes, [*names, "ctrl"])}, index=[f"cell-{i}" for i in range(cells)]
    )
    anndata.AnnData(np.zeros((cells, 1), np.float32), obs=obs).write_h5ad(path)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
