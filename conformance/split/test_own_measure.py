"""Similarities as MMseqs2, BLAST, pandas and NumPy write them, in place of Aliquot's own."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

SEARCHES = [
    "mmseqs easy-search {fasta} {fasta} hits tmp -s 2 -e 1e-5",
    "blastp -query {fasta} -subject {fasta} -evalue 1e-5 -outfmt 6 -out hits",
    "blastp -query {fasta} -subject {fasta} -evalue 1e-5 -outfmt 7 -out hits",
]
WRITERS = {
    "matrix.csv": lambda matrix, path: matrix.to_csv(path),
    "matrix.tsv.gz": lambda matrix, path: matrix.iloc[::-1, ::-1].to_csv(path, sep="\t", index=False),
    "matrix.txt": lambda matrix, path: np.savetxt(path, matrix),
    "pairs.csv": lambda matrix, path: matrix.stack().rename("cosine").reset_index().to_csv(path),
}


def cross_pairs(pairs, parts):
    return {frozenset(pair) for pair in pairs if len({parts[one] for one in pair} - {"dropped"}) == 2}


@pytest.fixture
def check(aliquot, tmp_path):
    """A random split must part as many of the pairs as is reported, and a leak-free one none."""

    def run(source, neighbours, threshold, pairs):
        for method in ["random", "leak-free"]:
            out = tmp_path / f"{method}.csv"
            flags = ["--method", method, "--neighbours", neighbours, "--threshold", threshold]
            result = aliquot("split", source, *flags, "--out", out)
            parted = cross_pairs(pairs, pd.read_csv(out, index_col="id").split.to_dict())
            assert result["leakage"]["crossPairs"] == len(parted)
            assert bool(parted) == (method == "random")

    return run


@pytest.fixture
def proteins(samples, tmp_path):
    records = (samples / "synthetic-sequences.fasta").read_text().split(">")[1:101]
    (tmp_path / "proteins.fasta").write_text("".join(f">{record}" for record in records))
    return tmp_path / "proteins.fasta", [record.split()[0] for record in records]


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.thorough
def test_a_search_decides(check, proteins, tmp_path, search):
    command = search.format(fasta=proteins[0].name).split()
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    hits = pd.read_table(tmp_path / "hits", header=None, comment="#")
    close = hits[hits[2] >= (0.6 if command[0] == "mmseqs" else 60)]
    check(proteins[0], tmp_path / "hits", 0.6, list(zip(close[0], close[1], strict=True)))


@pytest.mark.parametrize("name", WRITERS)
def test_embeddings_decide(check, proteins, tmp_path, name):
    fasta, ids = proteins
    embeddings = np.random.default_rng(0).normal(size=(len(ids), 12))
    embeddings /= np.linalg.norm(embeddings, axis=1, keepdims=True)
    matrix = pd.DataFrame(embeddings @ embeddings.T, index=ids, columns=ids)
    WRITERS[name](matrix, tmp_path / name)
    check(fasta, tmp_path / name, 0.7, [pair for pair, cosine in matrix.stack().items() if cosine >= 0.7])


def test_a_bundle_records_the_file_and_notices_a_change(aliquot, proteins, tmp_path):
    (fasta, ids), pairs = proteins, tmp_path / "pairs.tsv"
    pairs.write_text(f"{ids[0]}\t{ids[1]}\t0.9\n")
    aliquot("export", fasta, "--method", "leak-free", "--neighbours", pairs, "--out", tmp_path / "first")
    again = ("run", tmp_path / "first", "--source", tmp_path, "--out")
    assert aliquot(*again, tmp_path / "second")["leakage"]["crossPairs"] == 0
    pairs.write_text(f"{ids[0]}\t{ids[2]}\t0.9\n")
    assert "pairs.tsv" in aliquot.error(*again, tmp_path / "third")
    assert "cannot be written over" in aliquot.error("split", fasta, "--neighbours", pairs, "--out", pairs)
