"""Files as RDKit and pandas write them, and native output as they read it."""

import gzip

import pandas as pd
import pytest
from rdkit import Chem
from rdkit.Chem import AllChem


@pytest.mark.parametrize("form", ["V2000 with hydrogens", "V3000", "3D with hydrogens"])
def test_sdf_gives_the_molecules_that_rdkit_reads(export, varied, tmp_path, form):
    path = tmp_path / "molecules.sdf.gz"
    with gzip.open(path, "wt") as file, Chem.SDWriter(file) as writer:
        writer.SetForceV3000(form == "V3000")
        for row, smiles in enumerate(pd.read_csv(varied).smiles[-20:-1]):
            mol = Chem.MolFromSmiles(smiles)
            if "hydrogens" in form:
                mol = Chem.AddHs(mol)
            if "3D" in form:
                AllChem.EmbedMolecule(mol, randomSeed=1)
            mol.SetProp("_Name", f"molecule {row}")
            mol.SetDoubleProp("potency", row / 4)
            writer.write(mol)
    with gzip.open(path) as file:
        expected = [Chem.MolToSmiles(mol) for mol in Chem.ForwardSDMolSupplier(file)]
    table = export(path).table().sort_values("index")
    assert list(table.smiles) == expected
    assert list(table.id) == [f"molecule {row}" for row in range(len(expected))]
    assert list(table.potency) == [row / 4 for row in range(len(expected))]


def test_native_sdf_keeps_each_record(export, corpus):
    path = corpus / "molecules/logBB.sdf"
    table = export(path).table()
    assert len(table) == 298
    folder = export(path, "--format", "native").folder
    source = [(Chem.MolToMolBlock(mol), mol.GetPropsAsDict()) for mol in Chem.SDMolSupplier(path)]
    assert list(table.smiles) == [Chem.MolToSmiles(Chem.MolFromMolBlock(source[row][0])) for row in table["index"]]
    for split, rows in table.groupby("split")["index"]:
        written = [
            (Chem.MolToMolBlock(mol), mol.GetPropsAsDict()) for mol in Chem.SDMolSupplier(folder / f"{split}.sdf")
        ]
        assert written == [source[row] for row in rows]


def test_native_csv_keeps_each_row(export, samples):
    path = samples / "synthetic-molecules.csv"
    source = pd.read_csv(path)
    folder = export(path, "--format", "native").folder
    for split, rows in export(path).table().groupby("split")["index"]:
        pd.testing.assert_frame_equal(pd.read_csv(folder / f"{split}.csv"), source.iloc[rows].reset_index(drop=True))


def test_native_csv_has_no_formula_and_no_decimal_comma(export, tmp_path):
    path = tmp_path / "odd.csv"
    path.write_text('name;smiles;y\n=1+1;CCO;-1,5\n"a, ""b""";CCN;>10\n@c;CCC;2,25\n')
    written = export(path, "--format", "native", "--fractions", "1,0").folder / "train.csv"
    assert written.read_text() == 'name,smiles,y\n\'=1+1,CCO,-1.5\n"a, ""b""",CCN,>10\n\'@c,CCC,2.25\n'
