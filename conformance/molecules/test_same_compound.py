"""Salts, charge states and tautomers of one compound, as RDKit's salt remover and InChI see them."""

import pandas as pd
import pytest
from rdkit import Chem
from rdkit.Chem.MolStandardize import rdMolStandardize
from rdkit.Chem.SaltRemover import SaltRemover

PAMOATE = "OC(=O)c1cc2ccccc2c(Cc2c(O)c(cc3ccccc23)C(=O)O)c1O"
PYRANTEL = "CN1CCCN=C1C=Cc1cccs1"
TWINS = {
    "tautomer": ("Oc1ccccn1", "O=c1cccc[nH]1"),
    "azole": ("Cc1cnc[nH]1", "Cc1c[nH]cn1"),
    "zwitterion": ("NCC(=O)O", "[NH3+]CC(=O)[O-]"),
    "salt": ("CCCC(CCC)C(=O)O", "CCCC(CCC)C(=O)[O-].[Na+]"),
    "hydrate of a hydrochloride": ("CN(C)C(=N)N=C(N)N", "O.Cl.CN(C)C(=N)NC(=N)N"),
    "larger counter-ion": (PYRANTEL, f"{PAMOATE}.{PYRANTEL}"),
    "two of the drug": ("CC(N)Cc1ccccc1", "CC(N)Cc1ccccc1.CC(N)Cc1ccccc1.OS(=O)(=O)O"),
    "counter-ion alone": ("CC(=O)O", "CC(=O)[O-].[K+]"),
    "isotope": ("CS", "[2H]C([2H])([2H])S"),
    "one atom": ("[Xe]", "[133Xe]"),
}


def compound_of(smiles, remover=SaltRemover(), uncharger=rdMolStandardize.Uncharger()):  # noqa: B008
    mol = Chem.MolFromSmiles(smiles)
    if mol is None:
        return None
    stripped = remover.StripMol(mol, dontRemoveEverything=True) if "." in smiles else mol
    # Of a wholly inorganic salt, the remover leaves whichever ion it tries last.
    if not any(atom.GetSymbol() == "C" for atom in stripped.GetAtoms()):
        return None
    return Chem.MolToInchiKey(uncharger.uncharge(stripped))[:14] or None


def write_pairs(path, pairs):
    rows = [(smiles, part) for pair in pairs for smiles, part in zip(pair, ["train", "test"], strict=True)]
    pd.DataFrame(rows, columns=["smiles", "part"]).to_csv(path, index=False)
    return path


def test_twins_are_neighbours_and_duplicates_at_any_threshold(aliquot, split, tmp_path):
    path = write_pairs(tmp_path / "twins.csv", TWINS.values())
    flags = ("audit", path, "--split-column", "part", "--threshold", 1)
    audit = aliquot(*flags)
    assert audit["verdict"]["outcome"] == "leaks"
    assert {(pair["second"]["index"], pair["first"]["index"]) for pair in audit["worstPairs"]} == {
        (2 * i, 2 * i + 1) for i in range(len(TWINS))
    }
    assert audit["duplicates"]["acrossSplits"] == len(TWINS)
    assert "--max-leakage" in aliquot.error(*flags, "--max-leakage", 0)
    parts = split(path, "--method", "similarity", "--threshold", 1, "--folds", 5)
    assert parts[::2].tolist() == parts[1::2].tolist()
    assert aliquot("inspect", path)["saltsOrMixtures"] == 5


def test_isomers_and_esters_are_other_compounds(aliquot, tmp_path):
    pairs = [("CCCO", "CC(C)O"), ("C=CCC", "CC=CC"), ("c1ccccc1", "C1CCCCC1"), ("CCC(=O)OC", "CCC(=O)O.CO")]
    path = write_pairs(tmp_path / "others.csv", [*pairs, ("[Na+].[Cl-]", "[K+].[Br-]")])
    assert aliquot("audit", path, "--split-column", "part")["duplicates"]["groups"] == 0


def test_the_parent_is_the_drug(export, tmp_path):
    path = write_pairs(tmp_path / "salts.csv", [TWINS["larger counter-ion"], TWINS["two of the drug"]])
    bundle = export(path, "--parent", "--fractions", "1,0,0")
    prints = bundle.tensor("fingerprint")[bundle.table()["index"].argsort()]
    assert (prints[::2] == prints[1::2]).all()


@pytest.mark.parametrize(
    "name", ["BBBP.csv", "clintox.csv.gz", "sider.csv.gz", pytest.param("tox21.csv.gz", marks=pytest.mark.slow)]
)
def test_no_inchikey_is_in_two_folds(split, corpus, name):
    path = corpus / "molecules" / name
    table = pd.read_csv(path)
    parts = split(path, "--method", "similarity", "--threshold", 1, "--folds", 20)
    compounds = pd.Series(parts).groupby(table.smiles.map(compound_of))
    assert (compounds.size() > 1).any()
    assert compounds.nunique().max() == 1
