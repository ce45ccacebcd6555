import json
import shutil
import subprocess
import zipfile
from pathlib import Path

import anndata
import mudata
import numpy as np
import pandas as pd
import pytest
import scanpy
import zarr
from cells.annotated import assert_bundle_equals, assert_same, read
from cells.containers import mudata_parts, read_zarr, tenx_counts, write_market, write_tenx_h5, write_zarr
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture
def as_h5ad(export):
    """All that Aliquot reads of a source."""

    def run(source, *flags):
        data = read(export(source, *flags, "--format", "h5ad", out=f"{source.name}{len(flags)}.h5ad"))
        del data.obs["split"]
        data.obs = data.obs.rename(columns={"split_1": "split"})
        return data

    return run


@pytest.fixture(scope="module")
def stores(every_form, tmp_path_factory):
    folder = tmp_path_factory.mktemp("zarr")
    return {version: write_zarr(every_form, folder / f"version {version}.zarr", version) for version in [2, 3]}


@pytest.mark.parametrize("version", [2, 3])
def test_zarr_equals_anndata(as_h5ad, stores, version):
    expected = read_zarr(stores[version])
    expected.uns |= {key: expected.uns[key].astype(object) for key in ["S5", "U5"]}
    assert_same(as_h5ad(stores[version]), expected)


def test_a_zipped_folder_of_shards_becomes_a_bundle(export, stores, tmp_path, monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 100)  # As in an archive of over 4 GB.
    archive = shutil.make_archive(tmp_path / "cells", "zip", stores[3].parent, stores[3].name)
    expected = read_zarr(stores[3])
    assert_bundle_equals(export(archive), expected, expected.X)


@pytest.mark.parametrize(
    ("version", "chunk"),
    [(2, "raw/X/indices/0"), (3, "X/indptr/c/0"), (3, "obs/donor/categories/c/0")],
)
def test_a_store_that_was_copied_in_part_is_refused(aliquot, stores, tmp_path, version, chunk):
    folder = shutil.copytree(stores[version], tmp_path / "part.zarr")
    (folder / chunk).unlink()
    array = chunk.removesuffix("/0").removesuffix("/c")
    assert f"{array} lacks a chunk. Copy or download it again." in aliquot.error("inspect", folder)


def test_absent_chunks_that_may_be_zeros_are_counted(aliquot, tmp_path):
    # The only values are in the first gene, so that `indices` is all the fill value.
    data = anndata.AnnData(sparse.csr_matrix([[1.0, 0], [2, 0]]), layers={"zeros": np.zeros((2, 2))})
    data.write_zarr(tmp_path / "zeros.zarr")
    assert not (tmp_path / "zeros.zarr/X/indices/0").exists()
    result = aliquot.run("inspect", tmp_path / "zeros.zarr")
    assert result.returncode == 0, result.stderr
    assert "zeros.zarr does not store 1 chunk of layers/zeros." in result.stderr


def test_the_public_zarr_equals_anndata(as_h5ad, corpus):
    source = corpus / "cells/pbmc68k_reduced.zarr.zip"
    ours = as_h5ad(source)
    ranks = ours.uns.pop("rank_genes_groups")
    root = zarr.open_group(zarr.storage.ZipStore(source), mode="r", use_consolidated=False)
    # zarr 3.1 cannot read the structured arrays among the ranks.
    slots = {slot: anndata.io.read_elem(root[slot]) for slot in ["X", "obs", "var", "obsm", "varm", "obsp", "layers"]}
    uns = {key: anndata.io.read_elem(root["uns"][key]) for key in ours.uns}
    uns |= {key: uns[key].astype(object) for key in ["bulk_labels_colors", "louvain_colors"]}
    assert len(uns) == 5
    assert_same(ours, anndata.AnnData(**slots, uns=uns))
    theirs = read(corpus / "cells/pbmc68k_reduced.h5ad").uns["rank_genes_groups"]
    for key in ["names", "scores"]:
        assert ranks[key].tolist() == theirs[key].tolist()


def read_market(folder, **options):
    data = scanpy.read_10x_mtx(folder, **options)
    data.X = data.X.tocsr()
    return data


def test_the_public_10x_files_equal_scanpy(as_h5ad, corpus):
    assert_same(as_h5ad(corpus / "cells/10x-v3.h5"), scanpy.read_10x_h5(corpus / "cells/10x-v3.h5"))
    assert_same(as_h5ad(corpus / "cells/10x-mtx"), read_market(corpus / "cells/10x-mtx"))


def unique(data):
    data.var_names_make_unique()
    return data


def test_10x_hdf5_gives_one_type_of_feature_or_one_genome(as_h5ad, aliquot, tmp_path):
    path = write_tenx_h5(tmp_path / "v3.h5")
    assert_same(as_h5ad(path), unique(scanpy.read_10x_h5(path)))
    assert_same(as_h5ad(path, "--modality", "all"), unique(scanpy.read_10x_h5(path, gex_only=False)))
    path = write_tenx_h5(tmp_path / "v2.h5", ["hg19", "mm10"])
    assert_same(as_h5ad(path, "--modality", "mm10"), unique(scanpy.read_10x_h5(path, genome="mm10")))
    assert 'holds "hg19" and "mm10". Choose one with --modality.' in aliquot.error("inspect", path)


def test_matrix_market_equals_scanpy(as_h5ad, tmp_path):
    folder = write_market(tmp_path / "v3", tenx_counts())
    assert_same(as_h5ad(folder), read_market(folder))
    # By gene and in real numbers, among the files of another sample.
    folder = write_market(tmp_path / "geo", tenx_counts(1).tocsr() / 3, "GSM1_", legacy=True)
    write_market(folder, tenx_counts(2), "GSM2_", legacy=True)
    assert_same(as_h5ad(folder / "GSM1_matrix.mtx"), read_market(folder, prefix="GSM1_"))


def shared_mudata():
    data = mudata.MuData(mudata_parts())
    number = data.obs_names.str[4:].astype(int).to_numpy()
    data.obs["donor"] = pd.Categorical([f"D{each % 7}" for each in number])
    data.obs["age"] = pd.arrays.IntegerArray(number, number % 5 == 0)
    return data


def with_shared(data, modality):
    part = data[modality].copy()
    part.obs = part.obs.join(data.obs[["donor", "age"]])
    return part


def test_a_modality_has_the_shared_columns(as_h5ad, tmp_path):
    data = shared_mudata()
    data.write_zarr(tmp_path / "both.zarr")
    assert_same(as_h5ad(tmp_path / "both.zarr", "--modality", "prot"), with_shared(data, "prot"))
    # Filtered without update(), which leaves the file's map of cells out of date.
    data.mod["rna"] = data["rna"][np.arange(70) % 3 > 0].copy()
    expected = with_shared(data, "rna")
    data.write_h5mu(tmp_path / "both.h5mu")
    assert_same(as_h5ad(tmp_path / "both.h5mu"), expected)


def test_mutated_sources_are_read_or_refused_in_words(tmp_path):
    data = mudata_parts()["rna"]
    data.write_zarr(tmp_path / "2.zarr")
    with anndata.settings.override(zarr_write_format=3, auto_shard_zarr_v3=True):
        data.write_zarr(tmp_path / "3.zarr")
    shutil.make_archive(tmp_path / "3.zarr", "zip", tmp_path / "3.zarr")
    shared_mudata().write_h5mu(tmp_path / "both.h5mu")
    write_tenx_h5(tmp_path / "v3.h5")
    write_market(tmp_path / "market", tenx_counts(), legacy=True)
    script, sources = Path(__file__).with_name("mutate.js"), sorted(tmp_path.iterdir())
    result = subprocess.run(["node", script, *sources], capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    refusals = json.loads(result.stdout)
    assert len(refusals) == len(sources)
    assert sum(refusals) > len(sources)
