"""Splits and verdicts that count shared regions, as MMseqs2 and BLAST see them."""

import gzip
import random
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
COMPLEMENT = str.maketrans("ACGT", "TGCA")


def read_sequences(path):
    text = gzip.decompress(path.read_bytes()).decode() if path.suffix == ".gz" else path.read_text()
    return ["".join(record.split("\n")[1:]).upper() for record in ("\n" + text).split("\n>")[1:]]


def write_fasta(path, sequences, parts=None):
    notes = [f" part={part}" for part in parts] if parts else [""] * len(sequences)
    path.write_text("".join(f">s{i}{notes[i]}\n{text}\n" for i, text in enumerate(sequences)))
    return path


def hits_in_train(command, sequences, parts, folder):
    """The hits of test in train, with identity as a share, and the share of the shorter that each covers."""
    program = command.split()[0]
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    for name in ["train", "test"]:
        write_fasta(folder / f"{name}.fa", [text for text, part in zip(sequences, parts, strict=True) if part == name])
    subprocess.run(command, shell=True, cwd=folder, capture_output=True, check=True)
    hits = pd.read_table(folder / "hits.tsv", names=["pident", "length", "qlen", "tlen"])
    return hits.assign(identity=hits.pident / 100, cover=hits.length / np.minimum(hits.qlen, hits.tlen))


MMSEQS = "mmseqs easy-search test.fa train.fa hits.tsv tmp -s 7.5 -e 1e-5 -a --format-output pident,alnlen,qlen,tlen"
BLASTN = "blastn -task blastn -query test.fa -subject train.fa -out hits.tsv -outfmt '6 pident length qlen slen'"


@pytest.mark.slow
def test_mmseqs2_finds_no_test_protein_of_pdbbind_in_train(split, corpus, tmp_path):
    path = corpus / "sequences/pdbbind.fasta"
    parts = split(path, "--method", "leak-free")
    assert (parts == "dropped").mean() <= 0.01
    assert (parts == "test").mean() == pytest.approx(0.1, abs=0.01)
    hits = hits_in_train(MMSEQS, read_sequences(path), parts, tmp_path)
    assert len(hits) > 0
    assert hits[(hits.identity >= 0.35) & (hits.cover >= 0.8)].empty


@pytest.mark.slow
def test_blastn_finds_no_test_enhancer_in_train(split, corpus, tmp_path):
    path = corpus / "sequences/mpra.fa.gz"
    parts = split(path, "--method", "leak-free")
    assert (parts == "test").mean() == pytest.approx(0.1, abs=0.01)
    hits = hits_in_train(BLASTN, read_sequences(path), parts, tmp_path)
    assert len(hits) > 0
    assert hits[(hits.identity >= 0.85) & (hits.cover >= 0.6)].empty


@pytest.mark.parametrize(("turned", "mutated"), [(0.5, 0), (0.5, 0.03)])
@pytest.mark.thorough
def test_overlapping_tiles_are_parted(split, tmp_path, turned, mutated):
    rng = random.Random(1)
    genome = "".join(rng.choices("ACGT", k=25_150))
    starts = rng.sample(range(0, 25_000, 50), 500)
    tiles = ["".join(rng.choice("ACGT") if rng.random() < mutated else b for b in genome[i : i + 200]) for i in starts]
    tiles = [tile.translate(COMPLEMENT)[::-1] if rng.random() < turned else tile for tile in tiles]
    # Tiles that are 100 apart share exactly half, and less if a base at either end was mutated.
    reach = 50 if mutated else 100
    parts = split(write_fasta(tmp_path / "tiles.fa", tiles), "--method", "leak-free")
    kept = sorted((start, part) for start, part in zip(starts, parts, strict=True) if part != "dropped")
    assert all(a == b or j - i > reach for (i, a), (j, b) in zip(kept, kept[1:], strict=False))  # noqa: RUF007
    assert len(kept) >= 475
    assert (parts == "test").sum() == pytest.approx(50, abs=5)


@pytest.fixture
def domain(tmp_path):
    """The last of twenty proteins is held out, and 60 of its 100 residues lie in the first."""
    rng = random.Random(2)
    proteins = ["".join(rng.choices(AMINO_ACIDS, k=400)) for _ in range(20)]
    proteins[-1] = proteins[0][200:260] + proteins[-1][:40]
    return write_fasta(tmp_path / "domain.fa", proteins, ["train"] * 16 + ["test"] * 4)


def test_a_second_look_finds_what_the_measure_cannot(aliquot, domain):
    audit = aliquot("audit", domain, "--split-column", "part")
    verdict = audit["verdict"]
    assert (audit["leakage"]["crossPairs"], verdict["outcome"]) == (0, "doubtful")
    assert [verdict["secondLook"][key] for key in ["looked", "of", "found"]] == [4, 4, 1]
    assert any("between s19 and s0" in warning for warning in audit["warnings"])
    printed = aliquot.run("audit", domain, "--split-column", "part").stdout
    assert "No pair of neighbours" not in printed
    assert "Not checked: shared regions" in printed


@pytest.mark.parametrize(("overlap", "pairs"), [(0.5, 1), (0.7, 0), (55, 1), (70, 0)])
def test_a_region_counts_if_it_covers_the_overlap(aliquot, domain, overlap, pairs):
    audit = aliquot("audit", domain, "--split-column", "part", "--local", "--min-overlap", overlap)
    assert audit["leakage"]["crossPairs"] == pairs
    assert audit["verdict"]["outcome"] == ("leaks" if pairs else "sound")
    assert any("shared regions under" in phrase for phrase in audit["verdict"]["unchecked"])
