"""load.py, beside the sources that its bundles were made from."""

import pickle
import subprocess
import sys

import anndata
import numpy as np
import pandas as pd
import pytest
from load import open_bundle
from rdkit import Chem
from scipy import sparse


@pytest.fixture(scope="module")
def ragged(aliquot, genes, tmp_path_factory):
    out = tmp_path_factory.mktemp("loader") / 'it\'s a "bundle" é'.replace('"', "" if sys.platform == "win32" else '"')
    result = aliquot.run("export", genes[0], "--ragged", "--labels", "label", "--shard-records", 70, "--out", out)
    return open_bundle(out), result.stdout


def one_hot(bases, length):
    return np.array([[base == letter for letter in "ACGT"] for base in bases.ljust(length)], np.float16)


def test_the_printed_lines_work_with_numpy_alone(ragged):
    others = "import sys; sys.modules.update(dict.fromkeys(['pandas', 'pyarrow', 'scipy', 'torch', 'jax']))"
    code = "\n".join([others, *ragged[1].splitlines()[-3:], "print(sum(len(b['y']) for b in train.batches(64)))"])
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "480\n"


def test_ragged_rows_come_whole_and_batches_padded(ragged, genes):
    train, sequences = ragged[0]["train"], genes[1]
    rows = list(train)
    assert len(rows) == len(train) == 480
    for row in rows:
        np.testing.assert_array_equal(row["sequence"], one_hot(sequences[row["index"]], 0), strict=True)
        assert row["y"].tolist() == [row["index"] % 3 == 0]
    wanted = [479, 0, 200, -1, 56, 55]
    batch = pickle.loads(pickle.dumps(train))[wanted]
    assert batch["index"].tolist() == [rows[row]["index"] for row in wanted]
    longest = max(len(sequences[index]) for index in batch["index"])
    np.testing.assert_array_equal(batch["sequence"], [one_hot(sequences[index], longest) for index in batch["index"]])
    assert train.table()["id"].tolist() == [f"g{row['index']}" for row in rows]
    assert train[:0]["sequence"].shape == (0, 0, 4)
    assert list(train.select("y")[np.arange(480) < 2]) == ["y"]


def test_shuffling_follows_the_seed_and_ranks_share_evenly(ragged):
    train = ragged[0]["train"].select("index")

    def epoch(**order):
        return [batch["index"].tolist() for batch in train.batches(50, shuffle=True, **order)]

    assert sorted(np.concatenate(epoch())) == train[:]["index"].tolist()
    assert epoch(epoch=1) == epoch(epoch=1) != epoch(epoch=2) != epoch(epoch=2, seed=1)
    assert [len(batch) for batch in epoch(drop_last=True)] == [50] * 9
    ranks = [epoch(rank=rank, world_size=7) for rank in range(7)]
    assert {tuple(map(len, batches)) for batches in ranks} == {(50, 18)}
    assert len({index for batches in ranks for batch in batches for index in batch}) == 7 * 68


def test_mistakes_get_a_message(ragged):
    bundle = ragged[0]
    with pytest.raises(KeyError, match="train, valid, test"):
        bundle["validation"]
    with pytest.raises(IndexError, match="60 rows"):
        bundle["test"][[0, 60]]
    with pytest.raises(TypeError, match="For one tensor"):
        bundle["test"]["y"]
    with pytest.raises(ValueError, match="rank"):
        next(bundle["test"].batches(8, rank=2, world_size=2))


def test_graphs_are_joined_with_their_atoms_renumbered(aliquot, tmp_path):
    smiles = ["CCO", "[Na+]", "c1ccccc1", "CC(=O)N", "O", "C1CC1Cl"]
    pd.DataFrame({"smiles": smiles}).to_csv(tmp_path / "few.csv", index=False)
    flags = ["--encoding", "graph", "--folds", 2, "--shard-records", 2]
    aliquot("export", tmp_path / "few.csv", *flags, "--out", tmp_path / "out")
    bundle = open_bundle(tmp_path / "out")
    assert [len(split) for split in bundle.hold_out("fold1")] == [3, 3]
    batch = bundle.join("fold1", "fold0")[::-1]
    molecules = [Chem.MolFromSmiles(smiles[index]) for index in batch["index"]]
    atoms = [molecule.GetNumAtoms() for molecule in molecules]
    adjacency = np.zeros((sum(atoms), sum(atoms)))
    np.add.at(adjacency, tuple(batch["edge_index"]), 1)
    np.testing.assert_array_equal(adjacency, sparse.block_diag(list(map(Chem.GetAdjacencyMatrix, molecules))).toarray())
    assert batch["batch"].tolist() == np.repeat(range(6), atoms).tolist()
    assert batch["ptr"].tolist() == [0, *np.cumsum(atoms)]
    assert (len(batch["node_features"]), len(batch["edge_features"])) == (sum(atoms), adjacency.sum())


def test_sparse_rows_come_dense_and_as_anndata(aliquot, tmp_path):
    random = np.random.default_rng(0)
    counts = (random.poisson(0.3, (40, 12)) * (np.arange(40) % 5 > 0)[:, None]).astype(np.float32)
    obs = pd.DataFrame({"type": pd.Categorical(random.choice(["B", "T"], 40))}, index=[f"c{i}" for i in range(40)])
    cells = anndata.AnnData(sparse.csr_matrix(counts), obs=obs, obsm={"X_pca": random.random((40, 3), np.float32)})
    cells.var_names = [f"gene{i}" for i in range(12)]
    cells.write_h5ad(tmp_path / "cells.h5ad")
    flags = ["--sparse", "--labels", "type", "--shard-records", 9, "--fractions", "0.8,0,0.2"]
    aliquot("export", tmp_path / "cells.h5ad", *flags, "--out", tmp_path / "out")
    bundle = open_bundle(tmp_path / "out")
    batch = bundle["train"][::-1]
    np.testing.assert_array_equal(batch["counts"], counts[batch["index"]], strict=True)
    assert (len(bundle["valid"]), list(bundle["valid"].batches(8))) == (0, [])

    back, expected = bundle["train"].anndata(), cells[batch["index"][::-1]]
    assert sparse.issparse(back.X) and (back.X != expected.X).nnz == 0
    assert (list(back.obs_names), list(back.var_names)) == (list(expected.obs_names), list(expected.var_names))
    assert back.obs["type"].tolist() == expected.obs["type"].tolist()
    np.testing.assert_array_equal(back.obsm["X_pca"], expected.obsm["X_pca"])
    back.write_h5ad(tmp_path / "back.h5ad")
