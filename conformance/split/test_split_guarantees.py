"""The guarantees of the similarity and Butina methods, and the audit's figures, as RDKit, needle and pysam see them."""

import gzip
import random
import re
import shutil
import subprocess
from collections import defaultdict

import numpy as np
import pandas as pd
import pysam
import pytest
from rdkit import Chem, DataStructs, RDLogger
from rdkit.Chem import rdFingerprintGenerator
from rdkit.Chem.MolStandardize.rdMolStandardize import Uncharger
from rdkit.ML.Cluster import Butina
from sklearn.metrics import roc_auc_score

RDLogger.DisableLog("rdApp.*")
MORGAN = rdFingerprintGenerator.GetMorganGenerator(radius=2, fpSize=2048)

MOLECULE_NET = [
    ("BBBP.csv", "smiles", "p_np"),
    ("bace.csv", "mol", "Class"),
    ("clintox.csv.gz", "smiles", None),
    ("sider.csv.gz", "smiles", None),
    ("delaney-processed.csv", "smiles", None),
    ("SAMPL.csv", "smiles", None),
    ("Lipophilicity.csv", "smiles", None),
    pytest.param("tox21.csv.gz", "smiles", None, marks=pytest.mark.slow),
    pytest.param("HIV.csv", "smiles", "HIV_active", marks=pytest.mark.slow),
]


def fingerprints(smiles):
    molecules = [Chem.MolFromSmiles(text.strip()) for text in smiles]
    return [molecule and MORGAN.GetFingerprint(molecule) for molecule in molecules]


def tanimoto(prints, rows, columns):
    """Rows of similarities, one at a time, since all of HIV's would not fit in memory."""
    targets = [prints[i] for i in columns]
    return (np.array(DataStructs.BulkTanimotoSimilarity(prints[i], targets)) for i in rows)


def cross_pairs(prints, parts, threshold=0.4):
    names = sorted(set(parts) - {"dropped"})
    return sum(
        int((row >= threshold).sum())
        for i, name in enumerate(names[:-1])
        for row in tanimoto(prints, np.flatnonzero(np.isin(parts, names[i + 1 :])), np.flatnonzero(parts == name))
    )


@pytest.mark.parametrize(("file", "structures", "label"), MOLECULE_NET)
def test_moleculenet_has_no_cross_split_pair(split, corpus, file, structures, label):
    table = pd.read_csv(corpus / "molecules" / file)
    parts = split(corpus / "molecules" / file, "--method", "similarity", "--threshold", 0.4)
    assert cross_pairs(fingerprints(table[structures]), parts) == 0
    kept = (parts != "dropped").sum()
    assert kept >= 0.98 * len(table)
    for name, share in {"train": 0.8, "valid": 0.1, "test": 0.1}.items():
        assert (parts == name).sum() / kept == pytest.approx(share, abs=0.01)
        if label:
            assert table[label][parts == name].mean() == pytest.approx(table[label].mean(), rel=0.1)


@pytest.mark.parametrize(
    "file",
    [
        pytest.param("tox21.csv.gz", marks=pytest.mark.slow),
        "BBBP.csv",
        pytest.param("Lipophilicity.csv", marks=pytest.mark.slow),
    ],
)
def test_leak_free_holds_out_as_many_loners_as_the_whole_has(aliquot, split, corpus, file):
    path = corpus / "molecules" / file
    prints = fingerprints(pd.read_csv(path)["smiles"])
    readable = np.flatnonzero([print_ is not None for print_ in prints])
    parts = split(path, "--method", "leak-free")[readable]
    prints = [prints[i] for i in readable]
    assert cross_pairs(prints, parts) == 0
    assert (parts == "dropped").mean() <= 0.03

    everything = range(len(prints))
    alone = np.array([(row >= 0.4).sum() == 1 for row in tanimoto(prints, everything, everything)])
    shown = {row["split"]: row for row in aliquot("audit", path, "--method", "leak-free")["makeup"]["rows"]}
    for name in ["valid", "test"]:
        assert alone[parts == name].mean() == pytest.approx(alone.mean(), abs=0.05)
        # A salt is its parent's neighbour here, and not always by Tanimoto alone.
        assert shown[name]["withoutNeighbour"] == pytest.approx(alone[parts == name].mean(), abs=0.015)
        assert shown[name]["medianSize"] == pytest.approx(shown["all"]["medianSize"], rel=0.2)


@pytest.mark.slow
@pytest.mark.parametrize(("folds", "most_dropped"), [(3, 0.05), (5, 0.065)])
def test_hiv_folds_drop_few(split, corpus, folds, most_dropped):
    path = corpus / "molecules/HIV.csv"
    parts = split(path, "--method", "similarity", "--threshold", 0.4, "--folds", folds)
    assert (parts == "dropped").mean() <= most_dropped
    sizes = np.array([(parts == f"fold{fold}").sum() for fold in range(folds)])
    assert sizes == pytest.approx(sizes.mean(), rel=0.05)
    assert cross_pairs(fingerprints(pd.read_csv(path)["smiles"]), parts) == 0


@pytest.mark.parametrize("threshold", [0.4, 0.6])
def test_butina_keeps_rdkits_clusters_whole_and_no_larger_groups(split, corpus, threshold):
    path = corpus / "molecules/SAMPL.csv"
    prints = fingerprints(pd.read_csv(path)["smiles"])
    everything = range(len(prints))
    distances = 1 - np.array(list(tanimoto(prints, everything, everything)))
    clusters = Butina.ClusterData(distances, len(prints), 1 - threshold, isDistData=True)
    # Records that share a fold under every seed are a cluster, as far as a split can show.
    flags = ("--method", "butina", "--threshold", threshold, "--folds", 20)
    together = defaultdict(set)
    for record, folds in enumerate(zip(*(split(path, *flags, "--seed", seed) for seed in range(5)), strict=True)):
        together[folds].add(record)
    assert sorted(map(sorted, together.values())) == sorted(map(sorted, clusters))


def test_audit_of_a_foreign_split_equals_rdkit(aliquot, corpus, tmp_path):
    table = pd.read_csv(corpus / "molecules/bace.csv")[["mol", "CID", "Class"]]
    parts = np.random.default_rng(0).choice(["train", "valid", "test"], len(table), p=[0.2, 0.2, 0.6])
    table.assign(part=parts).to_csv(tmp_path / "bace.csv", index=False)
    flags = ("audit", tmp_path / "bace.csv", "--split-column", "part", "--labels", "Class", "--threshold", 0.6)
    audit = aliquot(*flags)

    prints = fingerprints(table["mol"])
    everything = range(len(table))
    matrix = np.array(list(tanimoto(prints, everything, everything)))
    # Tautomers and charge states of one compound have a similarity of 1, however unlike their fingerprints are.
    keys = np.array([Chem.MolToInchiKey(Uncharger().uncharge(Chem.MolFromSmiles(text)))[:14] for text in table["mol"]])
    matrix[keys[:, None] == keys] = 1
    test, train = np.flatnonzero(parts == "test"), np.flatnonzero(parts == "train")
    similarities = matrix[np.ix_(test, train)]
    share = (similarities.max(axis=1) >= 0.6).mean()
    pairs = ((matrix >= 0.6) & (parts[:, None] != parts)).sum() / 2
    expected = {"threshold": 0.6, "crossPairs": pairs, "testWithTrainNeighbour": share}
    assert audit["leakage"] == pytest.approx(expected)
    nearest = similarities.max(axis=1)
    assert audit["nearest"]["counts"] == np.histogram(nearest, audit["nearest"]["edges"])[0].tolist()
    assert audit["nearest"]["median"] == pytest.approx(np.median(nearest), abs=1e-5)
    labels = table["Class"].to_numpy()
    copied = labels[train[similarities.argmax(axis=1)]]
    assert audit["memoriser"][0]["score"] == pytest.approx(roc_auc_score(labels[test], copied))

    assert aliquot.run(*flags, "--max-leakage", share + 0.001).returncode == 0
    assert "--max-leakage" in aliquot.error(*flags, "--max-leakage", share - 0.001, "--report", tmp_path / "a.html")
    assert "This split leaks" in (tmp_path / "a.html").read_text()


def needle_identities(folder, queries, targets):
    """Matches over alignment length, for every query and target."""
    for name, sequences in {"a.fa": queries, "b.fa": targets}.items():
        (folder / name).write_text("".join(f">{name[0]}{i}\n{text}\n" for i, text in enumerate(sequences)))
    command = "needleall a.fa b.fa -sprotein1 -sprotein2 -gapopen 10 -gapextend 0.5 -aformat pair -stdout -auto"
    command += " -minscore -10"  # By default it leaves out the pairs that score 0.
    output = subprocess.run(command.split(), cwd=folder, capture_output=True, text=True, check=True).stdout
    return [int(matches) / int(length) for matches, length in re.findall(r"# Identity:\s+(\d+)/(\d+)", output)]


@pytest.mark.skipif(not shutil.which("needleall"), reason="EMBOSS is not installed")
@pytest.mark.slow
def test_netgpi_folds_keep_nearly_all_and_needle_finds_no_leak(split, corpus, tmp_path):
    path = corpus / "sequences/netgpi.fasta"
    parts = split(path, "--method", "similarity", "--threshold", 0.3, "--folds", 5, "--stratify", "label")
    assert (parts != "dropped").sum() >= 3608
    entries = [entry.split("\n", 1) for entry in path.read_text().split(">")[1:]]
    sequences = [body.replace("\n", "") for _, body in entries]
    labels = np.array(["label=1" in header for header, _ in entries])
    for fold in range(5):
        assert labels[parts == f"fold{fold}"].mean() == pytest.approx(labels.mean(), rel=0.1)

    # All pairs would take needle a quarter of an hour. A leak is likeliest among those that share most 3-mers.
    words = {}
    profile = np.zeros((len(sequences), 10_000), dtype=np.float32)
    for row, text in enumerate(sequences):
        profile[row, [words.setdefault(text[i : i + 3], len(words)) for i in range(len(text) - 2)]] = 1
    queries = random.Random(0).sample(list(np.flatnonzero(parts != "dropped")), 150)
    for query, shared in zip(queries, profile[queries] @ profile.T, strict=True):
        others = np.flatnonzero((parts != parts[query]) & (parts != "dropped"))
        likeliest = others[np.argsort(-shared[others])[:20]]
        identities = needle_identities(tmp_path, [sequences[query]], [sequences[i] for i in likeliest])
        assert len(identities) == 20
        assert max(identities) < 0.3


@pytest.mark.parametrize("flags", [("--method", "similarity"), ("--group-by", "block", "--block-size", 2000)])
def test_no_base_or_template_is_in_two_splits(split, samples, flags):
    path = samples / "synthetic-reads.bam"
    parts = split(path, *flags)
    with pysam.AlignmentFile(path) as file:
        reads = [read for read in file if not read.is_unmapped]
    owners = {}
    for read, part in zip(reads, parts, strict=True):
        if part != "dropped":
            bases = ((read.reference_id, base) for base in range(read.reference_start, read.reference_end))
            assert all(owners.setdefault(key, part) == part for key in (read.query_name, *bases))
    assert set(owners.values()) == {"train", "valid", "test"}
    assert (parts == "dropped").mean() < 0.15


@pytest.mark.thorough
def test_table_is_the_same_on_any_threads_and_cache_and_imports_again(aliquot, samples, tmp_path):
    source = samples / "synthetic-molecules.csv"
    runs = [
        ("--method", "similarity", "--folds", 4, "--threads", 1, "--no-cache"),
        ("--method", "similarity", "--folds", 4, "--threads", 3),
        ("--method", "similarity", "--folds", 4),
        ("--assignment", tmp_path / "0.csv"),
    ]
    for i, flags in enumerate(runs):
        aliquot("split", source, *flags, "--out", tmp_path / f"{i}.csv")
    assert len({(tmp_path / f"{i}.csv").read_bytes() for i in range(len(runs))}) == 1
    (tmp_path / "0.csv.gz").write_bytes(gzip.compress((tmp_path / "0.csv").read_bytes()))
    assert (
        aliquot("audit", source, "--assignment", tmp_path / "0.csv.gz", "--max-leakage", 0)["leakage"]["crossPairs"]
        == 0
    )


def test_wrong_usage_and_the_source_are_guarded(aliquot, samples, tmp_path):
    source = shutil.copy(samples / "synthetic-molecules.csv", tmp_path)
    assert "cannot be written over" in aliquot.error("split", source, "--out", source)
    assert "no split to audit" in aliquot.error("audit", source, status=2)
    assert "add up to" in aliquot.error("split", source, "--fractions", "0.5,0.2", "--out", tmp_path / "a", status=2)
