"""Scaffold groups and unreadable rows against Python's RDKit, and the published split against DeepChem."""

import random

import numpy as np
import pandas as pd
import pytest
from rdkit import Chem
from rdkit.Chem.Scaffolds import MurckoScaffold

MOLECULENET = [
    ("BBBP.csv", "smiles", 1),
    ("tox21.csv.gz", "smiles", 12),
    pytest.param("HIV.csv", "smiles", 1, marks=pytest.mark.slow),
    ("bace.csv", "mol", 1),
    ("clintox.csv.gz", "smiles", 2),
    ("sider.csv.gz", "smiles", 27),
    ("delaney-processed.csv", "smiles", 1),
    ("SAMPL.csv", "smiles", 1),
    ("Lipophilicity.csv", "smiles", 1),
]


def scaffold_of(smiles, together=False, generic=False):
    mol = Chem.MolFromSmiles(smiles)
    if mol is None:
        return None
    if ":" in smiles:
        for atom in mol.GetAtoms():
            atom.SetAtomMapNum(0)
    if generic:
        scaffold = Chem.MolToSmiles(MurckoScaffold.MakeScaffoldGeneric(MurckoScaffold.GetScaffoldForMol(mol)), False)
    else:
        scaffold = MurckoScaffold.MurckoScaffoldSmiles(mol=mol)
    return scaffold if scaffold or together else Chem.MolToSmiles(mol, isomericSmiles=False)


def assert_same_groups(table, scaffolds):
    assert sorted(table["index"]) == [row for row, scaffold in enumerate(scaffolds) if scaffold is not None]
    table = table.assign(scaffold=[scaffolds[row] for row in table["index"]])
    assert table.groupby("scaffold_group").scaffold.nunique().max() == 1
    assert table.groupby("scaffold").scaffold_group.nunique().max() == 1
    assert table.groupby("scaffold").split.nunique().max() == 1


@pytest.mark.parametrize(("name", "column", "tasks"), MOLECULENET)
def test_groups_equal_rdkits(export, corpus, name, column, tasks):
    path = corpus / "molecules" / name
    bundle = export(path, "--method", "scaffold")
    assert_same_groups(bundle.table(), [scaffold_of(text) for text in pd.read_csv(path)[column]])
    assert bundle.schema("y")["shape"] == [tasks]


@pytest.mark.parametrize(
    ("flags", "options"),
    [(["--acyclic", "together"], {"together": True}), (["--generic-scaffolds"], {"generic": True})],
)
def test_other_rules(export, corpus, flags, options):
    path = corpus / "molecules/BBBP.csv"
    scaffolds = [scaffold_of(text, **options) for text in pd.read_csv(path).smiles]
    assert_same_groups(export(path, "--method", "scaffold", *flags).table(), scaffolds)


def deepchem_split(smiles, fractions):
    """MoleculeNet's loaders leave out what RDKit cannot read before they split."""
    import deepchem

    readable = np.flatnonzero([Chem.MolFromSmiles(text) is not None for text in smiles])
    dataset = deepchem.data.NumpyDataset(np.zeros(len(readable)), ids=np.array(smiles)[readable])
    parts = np.full(len(smiles), "dropped", dtype=object)
    chosen = deepchem.splits.ScaffoldSplitter().split(dataset, *fractions)
    for name, rows in zip(["train", "valid", "test"], chosen, strict=True):
        parts[readable[rows]] = name
    return parts.tolist()


@pytest.mark.parametrize(("name", "column", "tasks"), MOLECULENET)
def test_deepchem_scaffold_equals_deepchems(split, corpus, name, column, tasks):
    path = corpus / "molecules" / name
    expected = deepchem_split(list(pd.read_csv(path)[column]), [0.8, 0.1, 0.1])
    assert split(path, "--method", "deepchem-scaffold", "--seed", 3).tolist() == expected


def test_deepchem_scaffold_takes_other_sizes_and_nothing_else(aliquot, split, varied, tmp_path):
    flags = (varied, "--method", "deepchem-scaffold")
    expected = deepchem_split(list(pd.read_csv(varied).smiles), [0.5, 0.2, 0.3])
    assert split(*flags, "--fractions", "0.5,0.2,0.3").tolist() == expected
    assert "not be DeepChem's" in aliquot.error("split", *flags, "--folds", 3, "--out", tmp_path / "a.csv", status=2)


def test_a_moleculenet_set_is_offered_the_published_split(aliquot, corpus, samples, tmp_path):
    def offered(path):
        warnings = aliquot("split", path, "--method", "scaffold", "--out", tmp_path / "split.csv")["warnings"]
        return any("deepchem-scaffold" in warning for warning in warnings)

    assert offered(corpus / "molecules/BBBP.csv")
    assert not offered(samples / "synthetic-molecules.csv")


def random_cage(rng, atoms):
    """Every atom has three neighbours, so that no atom's surroundings tell it from another."""
    while True:
        ends = [*range(atoms)] * 3
        rng.shuffle(ends)
        bonds = {frozenset(ends[i : i + 2]) for i in range(0, len(ends), 2)}
        if len(bonds) == len(ends) // 2 and all(len(bond) == 2 for bond in bonds):
            break
    mol = Chem.RWMol()
    for _ in range(atoms):
        mol.AddAtom(Chem.Atom(6))
    for bond in bonds:
        mol.AddBond(*bond, Chem.BondType.SINGLE)
    Chem.SanitizeMol(mol)
    return mol


def test_cages_are_told_apart(export, tmp_path):
    """Canonical SMILES can differ for one cage, so InChI is the judge here."""
    rng = random.Random(1)
    cages = [random_cage(rng, rng.choice([8, 10, 12, 14])) for _ in range(400)]
    path = tmp_path / "cages.csv"
    pd.DataFrame({"smiles": [Chem.MolToSmiles(mol, canonical=False) for mol in cages]}).to_csv(path, index=False)
    assert_same_groups(export(path, "--method", "scaffold").table(), [Chem.MolToInchi(mol, "/SNon") for mol in cages])
