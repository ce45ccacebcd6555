"""Writes the synthetic cell sample: simulated blood cells from twelve donors, resting or stimulated.

Each donor shifts the expression of every gene a little, so a model tested on donors that it has seen is flattered.
The gene names are real so that searching feels familiar. The values say nothing about those genes.
"""

from pathlib import Path

import anndata
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from sklearn.decomposition import PCA
from sklearn.manifold import TSNE

CELLS, GENES, DONORS = 3000, 240, 12

# For each cell type its share of the cells, its lineage and its marker genes.
CELL_TYPES = {
    "CD4 T cell": (0.30, 0, ["CD3D", "CD3E", "IL7R", "CCR7"]),
    "CD8 T cell": (0.16, 0, ["CD3D", "CD3E", "CD8A", "CD8B", "GZMK"]),
    "NK cell": (0.11, 0, ["NKG7", "GNLY", "KLRD1", "PRF1"]),
    "B cell": (0.14, 1, ["MS4A1", "CD79A", "CD79B", "CD74"]),
    "CD14 monocyte": (0.18, 2, ["CD14", "LYZ", "S100A8", "S100A9"]),
    "CD16 monocyte": (0.07, 2, ["FCGR3A", "MS4A7", "LYZ", "LST1"]),
    "Dendritic cell": (0.04, 2, ["FCER1A", "CST3", "CLEC10A", "CD74"]),
}
PERTURBATIONS = {"control": [], "IFNB": ["ISG15", "IFI6", "MX1", "IFIT1"], "LPS": ["IL1B", "TNF", "CXCL8", "NFKBIA"]}
MITOCHONDRIAL = ["MT-CO1", "MT-CO2", "MT-ND1"]


def gene_names() -> list[str]:
    named = [gene for _, _, markers in CELL_TYPES.values() for gene in markers]
    named += [gene for induced in PERTURBATIONS.values() for gene in induced] + MITOCHONDRIAL
    known = list(dict.fromkeys(named))
    return known + [f"SYN{number:03}" for number in range(1, GENES - len(known) + 1)]


def simulate(rng: np.random.Generator) -> anndata.AnnData:
    genes = gene_names()

    def effects(count: int, size: float, share: float) -> NDArray[np.float64]:
        return rng.normal(0, size, (count, GENES)) * (rng.random((count, GENES)) < share)

    shares, lineages, markers = zip(*CELL_TYPES.values(), strict=True)
    donor = np.sort(rng.integers(DONORS, size=CELLS))
    mixtures = rng.dirichlet(60 * np.array(shares), DONORS)
    cell_type = np.array([rng.choice(len(CELL_TYPES), p=mixtures[each]) for each in donor])
    perturbation = rng.choice(len(PERTURBATIONS), size=CELLS, p=[0.5, 0.25, 0.25])
    batch = donor % 3

    baseline = rng.normal(-0.9, 0.9, GENES)
    baseline[: genes.index("SYN001")] = -2.0
    baseline[np.isin(genes, MITOCHONDRIAL)] = 1.2
    by_type = effects(3, 1.0, 0.3)[list(lineages)] + effects(len(CELL_TYPES), 0.7, 0.2)
    by_type += 3.0 * np.array([np.isin(genes, each) for each in markers])
    by_perturbation = 2.0 * np.array([np.isin(genes, each) for each in PERTURBATIONS.values()])
    state = rng.normal(size=(CELLS, 3)) @ effects(3, 0.3, 0.4)
    level = baseline + by_type[cell_type] + by_perturbation[perturbation] + state
    level += effects(DONORS, 0.3, 1.0)[donor] + effects(3, 0.15, 1.0)[batch]
    counts = rng.poisson(np.exp(level) * rng.lognormal(0, 0.3, (CELLS, 1))).astype(np.float32)

    obs = pd.DataFrame(
        {
            "cell_type": pd.Categorical.from_codes(cell_type, list(CELL_TYPES)),
            "donor": pd.Categorical.from_codes(donor, [f"D{number:02}" for number in range(1, DONORS + 1)]),
            "batch": pd.Categorical.from_codes(batch, ["run 1", "run 2", "run 3"]),
            "perturbation": pd.Categorical.from_codes(perturbation, list(PERTURBATIONS)),
            "total_counts": counts.sum(axis=1).astype(np.int32),
            "n_genes": (counts > 0).sum(axis=1).astype(np.int32),
            "percent_mito": (100 * counts[:, np.isin(genes, MITOCHONDRIAL)].sum(axis=1) / counts.sum(axis=1)),
        },
        index=["".join(rng.choice(list("ACGT"), 14)) + "-1" for _ in range(CELLS)],
    )
    var = pd.DataFrame({"mitochondrial": np.isin(genes, MITOCHONDRIAL)}, index=genes)
    return anndata.AnnData(sparse.csr_matrix(counts), obs=obs, var=var, uns={"title": "Synthetic blood cells"})


def main() -> None:
    cells = simulate(np.random.default_rng(7))
    counts = cells.X.toarray()
    logged = np.log1p(counts / counts.sum(axis=1, keepdims=True) * 300)
    cells.obsm["X_pca"] = PCA(20, random_state=0).fit_transform(logged).astype(np.float32)
    cells.obsm["X_tsne"] = TSNE(perplexity=50, random_state=0).fit_transform(cells.obsm["X_pca"])
    cells.write_h5ad(Path(__file__).parents[2] / "resources/samples/synthetic-cells.h5ad", compression="gzip")


if __name__ == "__main__":
    main()
