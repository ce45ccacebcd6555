"""Encodings, splits and native files, beside pysam and NumPy."""

import csv
from collections import defaultdict

import numpy as np
import pysam
import pytest
from load import open_bundle
from reads.read_oracle import EVERYTHING, assert_bundle_holds, qualities_of, reads_of, rows_of, samtools


@pytest.fixture(scope="module")
def bam(samples):
    return samples / "synthetic-reads.bam"


@pytest.mark.parametrize(
    ("flags", "dtype", "unknown"),
    [(["--length", 9], "float16", 0.25), (["--dtype", "uint8"], "uint8", 0), (["--dtype", "float32"], "float32", 0.25)],
)
def test_one_hot_padded_and_cropped(export, forms, flags, dtype, unknown):
    bundle = export(forms / "odd.bam", *flags, *EVERYTHING)
    rows = assert_bundle_holds(bundle, reads_of(forms / "odd.bam"), unknown)
    assert {(row["sequence"].dtype.name, len(row["sequence"])) for row in rows} == {
        (dtype, 9 if 9 in flags else 80_000)
    }


def test_tokens_with_reverse_complements_and_labels(export, bam):
    flags = ["--encoding", "tokens", "--reverse-complement", "--labels", "sample,mean_quality", "--shard-records", 500]
    bundle = export(bam, "--region", "chrM", "--length", 75, *flags)
    rows, reads = rows_of(bundle), reads_of(bam, region="chrM")
    vocabulary = np.array(open_bundle(bundle).names("tokens"))
    for forward, reverse, read in zip(rows[::2], rows[1::2], reads, strict=True):
        bases, qualities = read.query_sequence[:75], qualities_of(read)
        assert "".join(vocabulary[forward["tokens"]]) == bases
        assert "".join(vocabulary[reverse["tokens"]]) == bases[::-1].translate(str.maketrans("ACGT", "TGCA"))
        assert list(forward["quality_scores"]) == list(reverse["quality_scores"][::-1]) == list(qualities[:75])
        label = [read.get_tag("RG") in ("lane3", "lane4"), np.float32(qualities.mean())]
        assert list(forward["y"]) == list(reverse["y"]) == label
        assert forward["split"] == reverse["split"]


def test_a_tag_as_a_label(export, forms):
    rows = rows_of(export(forms / "odd.bam", "--tags", "HP,XZ", "--labels", "HP", "--ragged", *EVERYTHING))
    expected = [read.get_tag("HP") if read.has_tag("HP") else np.nan for read in reads_of(forms / "odd.bam")]
    np.testing.assert_array_equal([row["y"][0] for row in rows], expected)


@pytest.mark.parametrize("column", [None, "chromosome", "sample", "read_group", "block"])
def test_mates_and_groups_stay_together(aliquot, bam, tmp_path, column):
    method = ["--method", "group", "--group-by", column] if column else []
    aliquot("split", bam, *method, "--folds", 2, "--block-size", 3000, "--out", tmp_path / "split.csv")
    with (tmp_path / "split.csv").open() as file:
        placed = [(row["split"], read) for row, read in zip(csv.DictReader(file), reads_of(bam), strict=True)]
    kept = [(split, read) for split, read in placed if split != "dropped"]
    assert {split for split, _ in kept} == {"fold0", "fold1"} and len(kept) > 0.8 * len(placed)

    splits = defaultdict(set)
    for split, read in kept:
        group = {
            None: read.query_name,
            "chromosome": read.reference_name,
            "sample": read.get_tag("RG") in ("lane1", "lane2"),
            "read_group": read.get_tag("RG"),
            "block": (read.reference_name, read.reference_start // 3000),
        }[column]
        positions = range(read.reference_start, read.reference_end) if column == "block" else []
        for key in [read.query_name, group, *((read.reference_id, position) for position in positions)]:
            splits[key].add(split)
    assert [key for key, found in splits.items() if len(found) > 1] == []


def test_native_files_have_the_same_reads_and_a_working_index(export, bam, tmp_path):
    rows = rows_of(export(bam, "--include-unmapped"))
    folder = export(bam, "--include-unmapped", "--format", "native")
    source = reads_of(bam, lambda _: True)
    for split in ("train", "valid", "test"):
        path = folder / f"{split}.bam"
        expected = [read for read, row in zip(source, rows, strict=True) if row["split"] == split]
        assert reads_of(path, lambda _: True) == expected
        for contig, start, end in [
            ("chr1", 0, 1),
            ("chr1", 16_380, 16_390),
            ("chr1", 20_000, 24_000),
            ("chr2", 4500, 4501),
        ]:
            inside = [
                r
                for r in expected
                if r.reference_name == contig and r.reference_start < end and r.reference_end > start
            ]
            assert reads_of(path, region=f"{contig}:{start + 1}-{end}") == inside
        counts = pysam.idxstats(str(path))
        samtools("index", path)
        assert counts == pysam.idxstats(str(path))


def test_native_files_get_a_csi_for_large_positions_and_no_index_if_unsorted(export, tmp_path):
    starts = [5, 2**29 - 2, 2**30 + 7]
    lines = [f"r{start}\t0\tbig\t{start}\t60\t4M\t*\t0\t0\tACGT\tIIII\n" for start in starts]
    for name, ordered in [("sorted", lines), ("unsorted", lines[::-1])]:
        (tmp_path / f"{name}.sam").write_text("".join(["@SQ\tSN:big\tLN:2000000000\n", *ordered]))
    folder = export(tmp_path / "sorted.sam", *EVERYTHING, "--format", "native")
    assert [path.name for path in folder.glob("train.bam.*")] == ["train.bam.csi"]
    for start in starts:
        assert [read.query_name for read in reads_of(folder / "train.bam", region=f"big:{start + 3}-{start + 9}")] == [
            f"r{start}"
        ]
    assert list(export(tmp_path / "unsorted.sam", *EVERYTHING, "--format", "native").glob("*.bam.*")) == []
