"""Prints the fewest cells that a leak-free 80/10/10 split of a screen can drop, by integer programming with HiGHS."""

import json
import sys

import anndata
import numpy as np
from scipy import optimize, sparse

SHARES, TOLERANCE = [0.8, 0.1, 0.1], 0.01


def main(path: str, seconds: float) -> None:
    counts = anndata.read_h5ad(path).obs["condition"].value_counts().drop("ctrl")
    parts = [set(name.split("+")) - {"ctrl"} for name in counts.index]
    number = {gene: i for i, gene in enumerate(sorted(set().union(*parts)))}
    groups, genes = zip(*((group, number[gene]) for group, its in enumerate(parts) for gene in its), strict=True)
    has = sparse.csr_array((np.ones(len(groups)), (groups, genes)))
    each, weights = sparse.eye(len(SHARES)), counts.to_numpy(float)

    # The unknowns are, for each split, whether each gene is in it, and then whether each condition is.
    def rows(of_genes: object, of_groups: object) -> sparse.coo_matrix:
        return sparse.hstack([sparse.coo_matrix(of_genes), sparse.coo_matrix(of_groups)])

    one_home = sparse.kron(np.ones((1, 3)), sparse.eye(len(number)))
    present, sizes = sparse.kron(each, has), sparse.diags(np.tile(has.sum(axis=1), 3))
    no_genes = np.zeros((3, 3 * len(number)))

    def excess(margin: float) -> sparse.coo_matrix:
        return rows(no_genes, np.kron(np.eye(3) - np.array(SHARES)[:, None] - margin, weights))

    gene_of, group_of = sparse.eye(len(number)).tocsr()[list(genes)], sparse.eye(len(parts)).tocsr()[list(groups)]
    constraints = [
        (rows(one_home, np.zeros((len(number), 3 * len(parts)))), 1, 1),
        # A condition is in a split only if each of its genes is, and must be if all are.
        (rows(sparse.kron(each, gene_of), -sparse.kron(each, group_of)), 0, np.inf),
        (rows(present, -sparse.eye(3 * len(parts))), -np.inf, sizes.diagonal() - 1),
        (excess(TOLERANCE), -np.inf, 0),
        (excess(-TOLERANCE), 0, np.inf),
    ]
    gain = np.concatenate([np.zeros(3 * len(number)), np.tile(weights, 3)])
    result = optimize.milp(
        -gain, constraints=constraints, integrality=1, bounds=(0, 1), options={"time_limit": seconds, "mip_rel_gap": 0}
    )
    print(json.dumps({"dropped": round(weights.sum() + result.fun), "proven": bool(result.success)}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
