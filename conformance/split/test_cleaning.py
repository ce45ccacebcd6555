"""A training set cleaned against fixed test files loses exactly the records that RDKit and pysam say leak."""

import json

import numpy as np
import pandas as pd
import pysam
from rdkit import Chem, DataStructs
from rdkit.Chem import rdFingerprintGenerator


def test_molecules_by_the_names_of_their_files(aliquot, corpus, tmp_path):
    table = pd.read_csv(corpus / "molecules/SAMPL.csv")[["smiles", "expt"]].sample(frac=1, random_state=0)
    given = {"train": table[:500], "valid": table[500:570], "test": table[570:]}
    for name, rows in given.items():
        (tmp_path / name).mkdir()
        rows.to_csv(tmp_path / name / f"{name[::-1]}.csv", index=False)
    files = [next((tmp_path / name).iterdir()) for name in given]

    morgan = rdFingerprintGenerator.GetMorganGenerator(radius=2, fpSize=2048)

    def prints(rows):
        return [morgan.GetFingerprint(Chem.MolFromSmiles(text)) for text in rows["smiles"]]

    def apart(rows, held_out):
        others = prints(held_out)
        return rows[[max(DataStructs.BulkTanimotoSimilarity(one, others)) < 0.4 for one in prints(rows)]]

    valid = apart(given["valid"], given["test"])
    expected = {"train": apart(given["train"], pd.concat([valid, given["test"]])), "valid": valid}
    assert all(0 < len(rows) < len(given[name]) for name, rows in expected.items())

    result = aliquot("export", *files, "--clean", "--format", "native", "--out", tmp_path / "clean")
    assert result["verdict"]["outcome"] == "sound"
    for name, rows in expected.items():
        assert list(pd.read_csv(tmp_path / f"clean/{name}.csv")["smiles"]) == list(rows["smiles"])
    assert (tmp_path / "clean/test.csv").read_bytes() == files[2].read_bytes()
    assert aliquot("audit", tmp_path / "clean")["leakage"]["crossPairs"] == 0

    # A manifest keeps no folders, so it must keep what they told.
    aliquot("export", *files, "--clean", "--out", tmp_path / "bundle")
    recipe = json.loads((tmp_path / "bundle/manifest.json").read_text())["recipe"]
    assert recipe["split"]["fileSplits"] == list(given)


def test_reads_go_with_their_mates(aliquot, split, tmp_path):
    rng = np.random.default_rng(0)
    starts = {"a": rng.integers(50_000, size=(200, 2)), "b": rng.integers(50_000, size=(30, 2))}
    for name, pairs in starts.items():
        with pysam.AlignmentFile(tmp_path / f"{name}.bam", "wb", header={"SQ": [{"SN": "c", "LN": 60_000}]}) as file:
            for i, pair in enumerate(pairs):
                for flag, start, mate in zip([65, 129], pair, pair[::-1], strict=True):
                    line = f"{name}{i}\t{flag}\tc\t{start + 1}\t60\t100M\t=\t{mate + 1}\t0\t{'ACGT' * 25}\t*"
                    file.write(pysam.AlignedSegment.fromstring(line, file.header))
    files = [tmp_path / "a.bam", tmp_path / "b.bam"]
    assert "--file-splits" in aliquot.error("audit", *files, status=2)

    leaks = (abs(starts["a"][..., None] - starts["b"].ravel()) < 100).any(axis=(1, 2))
    expected = [*np.where(leaks, "dropped", "train").repeat(2), *["test"] * 60]
    assert list(split(*files, "--file-splits", "train,test", "--clean")) == expected
