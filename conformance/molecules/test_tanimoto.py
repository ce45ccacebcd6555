"""The pairs that each fingerprint finds, against Python's RDKit."""

import numpy as np
import pandas as pd
import pytest
from rdkit import Chem, DataStructs
from rdkit.Chem import MACCSkeys, rdFingerprintGenerator


@pytest.mark.parametrize(
    ("flags", "fingerprint", "threshold"),
    [
        ("--radius 3 --bits 1000", rdFingerprintGenerator.GetMorganGenerator(3, fpSize=1000).GetFingerprint, 0.25),
        ("--fingerprint rdkit", Chem.RDKFingerprint, 0.5),
        ("--fingerprint maccs", MACCSkeys.GenMACCSKeys, 0.7),
    ],
    ids=["morgan", "rdkit", "maccs"],
)
def test_cross_pairs_equal_rdkits(aliquot, varied, tmp_path, flags, fingerprint, threshold):
    out = tmp_path / "split.csv"
    options = ["--fractions", "0.5,0.5", "--threshold", threshold, "--audit", *flags.split()]
    leakage = aliquot("split", varied, "--out", out, *options)["leakage"]
    smiles = pd.read_csv(varied).smiles.groupby(pd.read_csv(out).split)
    train, test = (
        [fingerprint(Chem.MolFromSmiles(text)) for text in smiles.get_group(name)] for name in ("train", "test")
    )
    close = np.array([DataStructs.BulkTanimotoSimilarity(one, train) for one in test]) >= threshold
    assert leakage["crossPairs"] == close.sum() > 0
    assert leakage["testWithTrainNeighbour"] == pytest.approx(close.any(axis=1).mean())
