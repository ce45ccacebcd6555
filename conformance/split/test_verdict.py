"""What the command line says where a plain "no leak" would mislead."""

import json
import random

import anndata
import numpy as np
import pandas as pd
import pysam
import pytest


def write_bam(path, reads):
    """Each read is a name, and a start or None."""
    with pysam.AlignmentFile(path, "wb", header={"SQ": [{"SN": "chr1", "LN": 10_000}]}) as file:
        for name, start in reads:
            place = "4\t*\t0\t0\t*" if start is None else f"0\tchr1\t{start + 1}\t60\t200M"
            file.write(pysam.AlignedSegment.fromstring(f"{name}\t{place}\t*\t0\t0\t{'ACGT' * 50}\t*", file.header))
    return path


@pytest.fixture
def cells(tmp_path):
    rng = np.random.default_rng(0)
    obs = pd.DataFrame({"donor": [f"D{i % 10}" for i in range(100)]}, index=[f"c{i}" for i in range(100)])
    obsm = {"X_pca": rng.normal(size=(100, 3)), "spatial": rng.normal(size=(100, 2))}
    anndata.AnnData(rng.poisson(1, (100, 5)).astype("float32"), obs=obs, obsm=obsm).write_h5ad(tmp_path / "cells.h5ad")
    return tmp_path / "cells.h5ad"


def test_a_split_with_nothing_held_out_gets_no_verdict(aliquot, tmp_path):
    flags = (write_bam(tmp_path / "pile.bam", [(f"r{i}", i) for i in range(64)]), "--method", "leak-free")
    commands = {
        "split": ["--out", tmp_path / "split.csv"],
        "audit": ["--report", tmp_path / "audit.html"],
        "export": ["--out", tmp_path / "bundle"],
    }
    printed = {command: aliquot.run(command, *flags, *more).stdout for command, more in commands.items()}
    assert printed["export"].startswith("There is no verdict on leaks, since valid and test are empty.")
    for text in [*printed.values(), (tmp_path / "audit.html").read_text(), (tmp_path / "bundle/README.md").read_text()]:
        assert "There is no verdict" in text
        assert "No pair of neighbours" not in text
    assert json.loads((tmp_path / "bundle/manifest.json").read_text())["verdict"]["outcome"] == "withheld"
    assert "cannot be measured" in aliquot.error("audit", *flags, "--max-leakage", 1)


def test_an_export_at_random_says_so_and_why_that_is_unwise(aliquot, cells, tmp_path):
    dry_run = ("--dry-run", "--out", tmp_path / "none")
    result = aliquot("export", cells, "--out", tmp_path / "cells")
    assert "at random" in result["description"]
    assert any("--group-by donor" in warning for warning in result["warnings"])
    assert aliquot("export", cells, "--method", "leak-free", "--obsm", "none", *dry_run)["warnings"] == []

    pd.DataFrame({"smiles": ["CCN", "CCN.Cl"] * 20}).to_csv(tmp_path / "twins.csv", index=False)
    warnings = aliquot("export", tmp_path / "twins.csv", *dry_run)["warnings"]
    assert any("A split at random leaks here" in warning for warning in warnings)


@pytest.mark.parametrize("format_", ["bundle", "native"])
def test_fitted_embeddings_are_named_as_a_leak(aliquot, cells, tmp_path, format_):
    out = tmp_path / "out"
    (warning,) = aliquot("export", cells, "--method", "leak-free", "--format", format_, "--out", out)["warnings"]
    assert warning.startswith("X_pca in obsm is a leak")
    assert format_ == "native" or "in obsm is a leak" in (out / "README.md").read_text()


def test_a_table_with_two_sides_is_not_called_sound(aliquot, tmp_path):
    rng = random.Random(1)
    targets = ["".join(rng.choices("ACDEFGHIKLMNPQRSTVWY", k=200)) for _ in range(20)]
    rows = [(drug, target) for drug in ["CCN(C)C", "c1ccccc1O", "CC(=O)NC"] for target in targets]
    pd.DataFrame(rows, columns=["Drug", "Target"]).to_csv(tmp_path / "pairs.tab", sep="\t", index=False)
    result = aliquot("split", tmp_path / "pairs.tab", "--method", "leak-free", "--out", tmp_path / "split.csv")
    assert result["verdict"]["outcome"] == "doubtful"
    assert 'the column "Drug"' in result["verdict"]["unchecked"]
    assert any("has two sides" in warning for warning in result["warnings"])


def test_the_subreads_of_one_molecule_stay_together(split, tmp_path):
    reads = [(f"m64011_190830_220126/{hole}/{i}_{i + 200}", None) for hole in range(20) for i in (0, 250, 500)]
    parts = split(write_bam(tmp_path / "subreads.bam", reads), "--include-unmapped").reshape(20, 3)
    assert (parts == parts[:, :1]).all()
    assert set(parts[:, 0]) == {"train", "valid", "test"}
