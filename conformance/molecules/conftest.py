"""Exports molecules with the command line, and reads the bundle back without Aliquot's own loader."""

import itertools
import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from rdkit import RDLogger
from safetensors.numpy import load_file

RDLogger.DisableLog("rdApp.*")


@dataclass
class Exported:
    folder: Path

    @property
    def manifest(self):
        return json.loads((self.folder / "manifest.json").read_text())

    def schema(self, name):
        return next(tensor for tensor in self.manifest["tensors"] if tensor["name"] == name)

    def shards(self, split="*"):
        """The tensors and the table of each shard."""
        paths = sorted(self.folder.glob(f"{split}/*.safetensors"))
        assert paths
        return [(load_file(path), pd.read_parquet(path.with_suffix(".parquet"))) for path in paths]

    def tensor(self, name, split="*"):
        return np.concatenate([tensors[name] for tensors, _ in self.shards(split)])

    def table(self, split="*"):
        paths = sorted(self.folder.glob(f"{split}/*.parquet"))
        return pd.concat([pd.read_parquet(path).assign(split=path.parent.name) for path in paths], ignore_index=True)


@pytest.fixture
def export(aliquot, tmp_path):
    numbers = itertools.count()

    def run(path, *flags):
        folder = tmp_path / f"bundle{next(numbers)}"
        aliquot("export", path, "--out", folder, *flags)
        return Exported(folder)

    return run


@pytest.fixture(scope="session")
def varied(tmp_path_factory, samples):
    """Some of the sample, and the kinds of structure that it lacks."""
    unusual = [
        "C",
        "[Na+].[Cl-]",
        "[2H]C([2H])([H])O",
        "C/C=C\\C#N",
        "F/C=C/[C@@H](Br)I",
        "C[C@]1(O)CC[C@H](N)CC1",
        "[CH3:1][C:200](=O)[O-].[NH4+]",
        "C[CH]C",
        "*c1cc[se]c1",
        "O=N(=O)c1ccccc1B(O)O",
        "FS(F)(F)(F)(F)c1ccccc1P(F)(F)(F)F",
        "[NH3]->[Pt](Cl)(Cl)<-n1ccccc1",
        "[Fe+3].C[Si](C)(C)[O-]",
        "C12C3C4C1C1C2C3C41",
        "O" + "CCO" * 90 + "c1ccccc1",
    ]
    smiles = [*pd.read_csv(samples / "synthetic-molecules.csv").smiles[::10], *unusual]
    path = tmp_path_factory.mktemp("molecules") / "varied.csv"
    pd.DataFrame({"smiles": smiles, "y": range(len(smiles))}).to_csv(path, index=False)
    return path
