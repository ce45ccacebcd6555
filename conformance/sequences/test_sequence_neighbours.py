"""Leak-free splits of sequences from the command line, checked without Aliquot's own graph."""

import csv
import random
import re
import shutil
import subprocess

import pytest

COMPLEMENT = str.maketrans("ACGT", "TGCA")


def write_fasta(path, records):
    path.write_text("".join(f">{name}\n{sequence}\n" for name, sequence in records))
    return path


def read_sequences(path):
    return ["".join(record.split("\n")[1:]) for record in ("\n" + path.read_text()).split("\n>")[1:]]


def splits_in(path):
    with path.open() as table:
        return [row["split"] for row in csv.DictReader(table)]


def needle_identities(folder, queries, targets):
    if not shutil.which("needleall"):
        pytest.skip("EMBOSS is not installed")
    files = [write_fasta(folder / f"{i}.fa", enumerate(part)) for i, part in enumerate([queries, targets])]
    flags = ["-sprotein1", "-sprotein2", "-gapopen", "10", "-gapextend", "0.5", "-aformat3", "pair", "-stdout", "-auto"]
    report = subprocess.run(["needleall", *files, *flags], cwd=folder, capture_output=True, text=True, check=True)
    return [int(a) / int(b) for a, b in re.findall(r"Identity: +(\d+)/(\d+)", report.stdout)]


def test_needle_finds_the_leaks_that_are_reported_and_none_in_a_similarity_split(aliquot, corpus, tmp_path):
    sequences = read_sequences(corpus / "sequences/netgpi.fasta")[:200]
    fasta = write_fasta(tmp_path / "part.fasta", enumerate(sequences))
    out = tmp_path / "split.csv"
    for method in ["random", "similarity"]:
        result = aliquot("split", fasta, "--method", method, "--fractions", "0.8,0.2", "--audit", "--out", out)
        train, test = (
            [s for s, split in zip(sequences, splits_in(out), strict=True) if split == name]
            for name in ["train", "test"]
        )
        leaks = sum(identity >= 0.3 for identity in needle_identities(tmp_path, test, train))
        assert result["leakage"]["crossPairs"] == leaks
        assert (leaks > 0) == (method == "random")
        out.unlink()


@pytest.mark.thorough
def test_an_inverted_copy_in_a_genome_stays_in_one_split(aliquot, tmp_path):
    generator = random.Random(1)
    first, second = ("".join(generator.choices("ACGT", k=50_000)) for _ in range(2))
    # The copy is not in step with the windows of its original.
    second = second[:20_250] + first[5_000:15_000].translate(COMPLEMENT)[::-1] + second[30_250:]
    fasta = write_fasta(tmp_path / "genome.fa", [("chr1", first), ("chr2", second)])
    tables = []
    for threads in [1, 2]:
        out = tmp_path / f"{threads}.csv"
        flags = ["--window", 500, "--method", "similarity", "--folds", 4, "--threads", threads, "--no-cache"]
        aliquot("split", fasta, *flags, "--out", out)
        tables.append(splits_in(out))
    assert tables[0] == tables[1]

    windows = [sequence[i : i + 500] for sequence in (first, second) for i in range(0, 50_000, 500)]
    holders = {}
    for window, split in zip(windows, tables[0], strict=True):
        for i in range(451 if split != "dropped" else 0):
            word = window[i : i + 50]
            holders.setdefault(min(word, word.translate(COMPLEMENT)[::-1]), set()).add(split)
    assert all(len(splits) == 1 for splits in holders.values())
    assert tables[0].count("dropped") <= 2


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("mmseqs"), reason="MMseqs2 is not installed")
def test_mmseqs2_finds_dna_on_either_strand(aliquot, tmp_path):
    generator = random.Random(2)
    genes = ["".join(generator.choices("ACGT", k=400)) for _ in range(20)]
    copies = [gene[20:] if i % 2 else gene[20:].translate(COMPLEMENT)[::-1] for i, gene in enumerate(genes)]
    names = [f"s{i} part={'train' if i < 20 else 'test'}" for i in range(40)]
    fasta = write_fasta(tmp_path / "genes.fa", zip(names, genes + copies, strict=True))
    assert aliquot("audit", fasta, "--split-column", "part", "--aligner", "mmseqs2")["leakage"]["crossPairs"] == 20
