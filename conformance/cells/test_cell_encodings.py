import json

import numpy as np
import pandas as pd
import pytest
from cells.annotated import dense, read, shards, stored


@pytest.fixture(scope="module")
def sample(samples):
    return samples / "synthetic-cells.h5ad"


def normalised(counts, total):
    counts = counts.astype(np.float64)
    return counts * total / counts.sum(axis=1, keepdims=True)


def most_dispersed(values, count):
    """scanpy's "seurat" flavour, on values that are not logged."""
    genes = pd.DataFrame({"mean": values.mean(axis=0), "variance": values.var(axis=0, ddof=1)})
    dispersion = np.log(genes["variance"] / genes["mean"])
    bins = dispersion.groupby(pd.cut(np.log1p(genes["mean"]), 20), observed=True)
    scores = ((dispersion - bins.transform("mean")) / bins.transform("std")).mask(bins.transform("count") == 1, 1)
    return sorted(scores.nlargest(count).index)


def train_of(bundle):
    return np.concatenate([tensors["index"] for split, tensors, _ in shards(bundle) if split == "train"])


def gene_names(bundle):
    tensors = json.loads((bundle / "manifest.json").read_text())["tensors"]
    return next(tensor["names"] for tensor in tensors if tensor["name"] == "counts")


def test_variable_genes_are_fitted_on_train_alone(export, sample):
    flags = ["--variable-genes", 60, "--normalize", 500, "--log1p", "--obsm", "X_pca", "--shard-records", 700]
    bundle = export(sample, "--group-by", "donor", "--fractions", "0.5,0.5", *flags)
    data = read(sample)
    counts = dense(data.X)
    genes = most_dispersed(normalised(counts[train_of(bundle)], 1e4), 60)
    assert genes != most_dispersed(normalised(counts, 1e4), 60)
    assert gene_names(bundle) == list(data.var_names[genes])
    expected = np.log1p(normalised(counts, 500))[:, genes]
    for _, tensors, _ in shards(bundle):
        assert set(tensors) == {"index", "counts", "obsm.X_pca", "y", "y_mask"}
        np.testing.assert_allclose(tensors["counts"], expected[tensors["index"]], rtol=3e-7)


def test_variable_genes_of_logged_values(export, corpus):
    path = corpus / "cells/pbmc68k_reduced.h5ad"
    bundle = export(path, "--layer", "raw", "--variable-genes", 100, "--dtype", "float16", "--obsm", "none")
    raw = read(path).raw
    values = dense(raw.X)
    genes = most_dispersed(np.expm1(values[train_of(bundle)].astype(np.float64)), 100)
    assert gene_names(bundle) == list(raw.var_names[genes])
    for _, tensors, _ in shards(bundle):
        expected = values[tensors["index"]][:, genes].astype(np.float16)
        np.testing.assert_array_equal(tensors["counts"], expected, strict=True)


def test_a_gene_list_keeps_its_order(export, sample):
    genes = ["MS4A1", "CD3D", "IL1B"]
    bundle = export(sample, "--genes", ",".join(genes), "--sparse", "--dtype", "uint8")
    expected = dense(read(sample)[:, genes].X)
    assert gene_names(bundle) == genes
    for _, tensors, _ in shards(bundle):
        assert tensors["counts.data"].dtype == np.uint8
        np.testing.assert_array_equal(stored(tensors, "counts", 3), expected[tensors["index"]])


def split_of(aliquot, sample, tmp_path, *flags):
    aliquot("split", sample, "--out", tmp_path / "split.csv", "--threads", 1, *flags)
    return read(sample).obs.assign(split=pd.read_csv(tmp_path / "split.csv")["split"].to_numpy())


def test_donors_are_detected_and_kept_whole(aliquot, sample, tmp_path):
    obs = split_of(aliquot, sample, tmp_path, "--method", "similarity")
    assert obs.groupby("donor", observed=True)["split"].nunique().eq(1).all()
    assert set(obs["split"]) == {"train", "valid", "test"}


def test_a_cell_type_is_held_out(aliquot, sample, tmp_path):
    obs = split_of(aliquot, sample, tmp_path, "--fractions", "0.9,0.1,0", "--pin", "cell_type=NK cell:test")
    assert list(obs["split"] == "test") == list(obs["cell_type"] == "NK cell")


def test_perturbations_within_a_cell_type_are_held_out(aliquot, sample, tmp_path):
    pin = "perturbation=IFNB,LPS&cell_type=B cell:test"
    obs = split_of(aliquot, sample, tmp_path, "--fractions", "0.9,0.1,0", "--pin", pin)
    assert list(obs["split"] == "test") == list((obs["cell_type"] == "B cell") & (obs["perturbation"] != "control"))
