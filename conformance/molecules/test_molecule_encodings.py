"""Every encoding of molecules, value for value, against Python's RDKit."""

import re

import numpy as np
import pandas as pd
import pytest
from rdkit import Chem
from rdkit.Chem import MACCSkeys, rdFingerprintGenerator, rdMolDescriptors

SMALL_SHARDS = ["--shard-records", "17"]


def molecules(table):
    return [Chem.MolFromSmiles(smiles) for smiles in table.smiles]


def morgan(radius=2, bits=2048):
    return rdFingerprintGenerator.GetMorganGenerator(radius=radius, fpSize=bits).GetFingerprintAsNumPy


@pytest.mark.parametrize(("name", "labels"), [("BBBP.csv", "^p_np$"), ("tox21.csv.gz", "^(NR|SR)-")])
def test_default_bundle(export, corpus, name, labels):
    source = pd.read_csv(corpus / "molecules" / name)
    bundle = export(corpus / "molecules" / name, "--shard-records", "1000")
    rows = source.iloc[bundle.tensor("index")]
    fingerprint = morgan()
    assert list(bundle.table().smiles) == list(rows.smiles)
    assert bundle.tensor("fingerprint").dtype == np.uint8
    assert np.array_equal(bundle.tensor("fingerprint"), [fingerprint(mol) for mol in molecules(rows)])
    np.testing.assert_array_equal(bundle.tensor("y"), rows.filter(regex=labels))
    np.testing.assert_array_equal(bundle.tensor("y_mask"), rows.filter(regex=labels).notna())


def of_parent(mol):
    fragments = Chem.GetMolFrags(mol, asMols=True)
    return morgan()(min(fragments, key=lambda fragment: (-fragment.GetNumHeavyAtoms(), Chem.MolToSmiles(fragment))))


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--radius 3 --bits 1001 --dtype float16", morgan(3, 1001)),
        ("--radius 0 --bits 64 --dtype float32", morgan(0, 64)),
        ("--fingerprint rdkit", lambda mol: list(Chem.RDKFingerprint(mol))),
        ("--fingerprint maccs", lambda mol: list(MACCSkeys.GenMACCSKeys(mol))),
        ("--parent", of_parent),
    ],
    ids=["long", "short", "rdkit", "maccs", "parent"],
)
def test_fingerprints(export, varied, flags, expected):
    bundle = export(varied, *flags.split())
    np.testing.assert_array_equal(bundle.tensor("fingerprint"), [expected(mol) for mol in molecules(bundle.table())])


@pytest.mark.parametrize("standardize", [False, True])
def test_descriptors(export, varied, standardize):
    bundle = export(varied, "--encoding", "descriptors", *SMALL_SHARDS, *["--standardize"] * standardize)
    table = bundle.table()
    properties = rdMolDescriptors.Properties(bundle.schema("descriptors")["names"])
    expected = np.array([list(properties.ComputeProperties(mol)) for mol in molecules(table)])
    if standardize:
        train = expected[table.split == "train"]
        expected = (expected - train.mean(0)) / np.where(train.std(0) > 0, train.std(0), 1)
    np.testing.assert_allclose(bundle.tensor("descriptors"), expected, rtol=1e-5, atol=1e-5)


def tokens_of(mol):
    for atom in mol.GetAtoms():
        atom.SetAtomMapNum(0)
    return re.findall(r"\[.*?]|Br|Cl|<-|->|%\d{2}|\S", Chem.MolToSmiles(mol))


@pytest.mark.parametrize("flags", [[], ["--length", "40"], ["--ragged"]], ids=["padded", "cropped", "ragged"])
def test_tokens(export, varied, flags):
    bundle = export(varied, "--encoding", "tokens", "--fractions", "0.5,0.5", *SMALL_SHARDS, *flags)
    known = sorted({token for mol in molecules(bundle.table("train")) for token in tokens_of(mol)})
    assert bundle.schema("tokens")["names"] == ["<pad>", "<unk>", *known]
    unknown = 0
    for tensors, table in bundle.shards():
        for row, mol in enumerate(molecules(table)):
            expected = [known.index(token) + 2 if token in known else 1 for token in tokens_of(mol)]
            unknown += expected.count(1)
            expected = expected[:40] if "--length" in flags else expected
            assert tensors["length"][row] == len(expected)
            if "--ragged" in flags:
                assert list(tensors["tokens"][slice(*tensors["offsets"][row : row + 2])]) == expected
            else:
                assert list(np.trim_zeros(tensors["tokens"][row], "b")) == expected
    assert unknown > 0


def one_hot(value, choices, other=True):
    return [value == choice for choice in choices] + [value not in choices] * other


def atom_features(atom):
    return [
        *one_hot(atom.GetSymbol(), ["B", "C", "N", "O", "F", "Si", "P", "S", "Cl", "Se", "Br", "I"]),
        *one_hot(atom.GetDegree(), range(6)),
        *one_hot(atom.GetFormalCharge(), range(-2, 3)),
        *one_hot(atom.GetTotalNumHs(), range(5), other=False),
        *one_hot(str(atom.GetHybridization()), ["SP", "SP2", "SP3", "SP3D", "SP3D2"]),
        *one_hot(str(atom.GetChiralTag()), ["CHI_TETRAHEDRAL_CW", "CHI_TETRAHEDRAL_CCW"], other=False),
        atom.GetIsAromatic(),
        atom.IsInRing(),
    ]


def bond_features(bond):
    return [
        *one_hot(str(bond.GetBondType()), ["SINGLE", "DOUBLE", "TRIPLE", "AROMATIC"]),
        *one_hot(str(bond.GetStereo()), ["STEREOZ", "STEREOE"], other=False),
        bond.GetIsConjugated(),
        bond.IsInRing(),
    ]


def edges_of(mol):
    for bond in mol.GetBonds():
        yield bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), bond_features(bond)
        yield bond.GetEndAtomIdx(), bond.GetBeginAtomIdx(), bond_features(bond)


def assert_graphs_equal(bundle):
    for tensors, table in bundle.shards():
        for row, mol in enumerate(molecules(table)):
            nodes, edges = (slice(*tensors[name][row : row + 2]) for name in ("node_offsets", "edge_offsets"))
            assert tensors["node_features"][nodes].tolist() == [atom_features(atom) for atom in mol.GetAtoms()]
            found = zip(*tensors["edge_index"][:, edges], tensors["edge_features"][edges].tolist(), strict=True)
            assert list(found) == list(edges_of(mol)), table.smiles[row]


def test_graph(export, varied):
    bundle = export(varied, "--encoding", "graph", *SMALL_SHARDS)
    assert_graphs_equal(bundle)
    assert list(bundle.tensor("y")[:, 0]) == list(bundle.tensor("index"))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["BBBP.csv", "tox21.csv.gz", "sider.csv.gz"])
def test_graphs_of_real_molecules(export, corpus, name):
    assert_graphs_equal(export(corpus / "molecules" / name, "--encoding", "graph"))


def test_padded_graph(export, varied):
    size = 30
    bundle = export(varied, "--encoding", "graph-padded", "--length", size, *SMALL_SHARDS)
    for tensors, table in bundle.shards():
        for row, mol in enumerate(molecules(table)):
            count = mol.GetNumAtoms()
            nodes, edges = np.zeros((count + size, 41)), np.zeros((count + size, count + size, 9))
            nodes[:count] = [atom_features(atom) for atom in mol.GetAtoms()]
            for begin, end, features in edges_of(mol):
                edges[begin, end] = features
            adjacency = np.pad(Chem.GetAdjacencyMatrix(mol), (0, size))
            np.testing.assert_array_equal(tensors["node_features"][row], nodes[:size])
            np.testing.assert_array_equal(tensors["edge_features"][row], edges[:size, :size])
            np.testing.assert_array_equal(tensors["adjacency"][row], adjacency[:size, :size])
            np.testing.assert_array_equal(tensors["node_mask"][row], np.arange(size) < count)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--encoding one-hot", "no one-hot encoding"),
        ("--length 9", "--length does not apply"),
        ("--fingerprint maccs --bits 64", "always have 167 bits"),
    ],
)
def test_options_that_do_not_apply_are_refused(aliquot, varied, tmp_path, flags, message):
    assert message in aliquot.error("export", varied, "--out", tmp_path / "out", *flags.split(), status=2)
