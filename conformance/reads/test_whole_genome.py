"""Some contigs, a sample, and everything streamed, against pysam."""

import json
import random
import shutil
import subprocess
import sys
from collections import Counter, defaultdict

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pysam
import pytest
from reads.read_oracle import EVERYTHING, assert_bundle_holds, one_hot, reads_of, rows_of, samtools

CONTIGS = {"chr1": 30_000, "chr2": 24_000, "chr8": 12_000, "HLA:1": 6000, "chrX": 9000, "empty": 500}
BLOCK = 1000


def template(name, rng, genome):
    """The SAM lines of one template, of a form that is chosen at random."""

    def place():
        contig = rng.choice([contig for contig in CONTIGS if contig != "empty"])
        # No read starts in the fifth block.
        return contig, rng.choice([rng.randrange(1, 3500), rng.randrange(5001, CONTIGS[contig] - 500)])

    def line(flag, at, mate=("*", 0), cigar="40M", *tags):
        bases = genome[at[0]][at[1] - 1 :][:40] if at[0] != "*" else "ACGT" * 10
        qualities = "".join(rng.choices("#5I", k=40))
        return "\t".join(map(str, [name, flag, *at, rng.choice([5, 60, 60]), cigar, *mate, 0, bases, qualities, *tags]))

    def parts(flag, at, mate, other):
        first, second = (f"SA:Z:{contig},{position},+,40M,60,0;" for contig, position in (other, at))
        return [line(flag, at, mate, "40M", first), line(flag | 2048, other, mate, "40M", second)]

    one, form = place(), rng.random()
    two = place() if rng.random() < 0.2 else (one[0], one[1] + rng.randrange(300))
    pair = [line(65, one, two), line(129, two, one)]
    nowhere = ("*", 0)
    forms = [
        parts(65, one, two, place()) + parts(129, two, one, place()),
        parts(0, one, nowhere, place()),
        [*pair, line(65 | 256, place(), two)],
        [*pair, line(65 | 2048, place(), two)],
        [line(65, one), line(129, two)],
        [line(73, one, one), line(133, one, one, "*")],
        [line(77, nowhere, nowhere, "*"), line(141, nowhere, nowhere, "*")],
        [line(0, ("chr1", rng.randrange(1, 3500)), nowhere, "20M2500N20M")],
    ]
    return forms[int(form * 25)] if form * 25 < len(forms) else pair


@pytest.fixture(scope="module")
def genome(tmp_path_factory):
    """A folder with all.bam, and the same reads dealt to a.bam and b.cram, with mates often in different files."""
    folder = tmp_path_factory.mktemp("genome")
    rng = random.Random(3)
    bases = {name: "".join(rng.choices("ACGT", k=length)) for name, length in CONTIGS.items()}
    (folder / "ref.fa").write_text("".join(f">{name}\n{text}\n" for name, text in bases.items()))
    header = [f"@SQ\tSN:{name}\tLN:{length}" for name, length in CONTIGS.items()]
    # Long names spread the reads over several segments.
    lines = [line for i in range(3000) for line in template(f"{'x' * 200}:{i}", rng, bases)]
    rng.shuffle(lines)
    for name, some in [("all.bam", lines), ("a.bam", lines[::2]), ("b.cram", lines[1::2])]:
        (folder / "in.sam").write_text("\n".join([*header, *some, ""]))
        samtools("sort", "--reference", folder / "ref.fa", "-o", folder / name, folder / "in.sam")
        samtools("index", folder / name)
    return folder


def fate_of(read, split_at):
    """The split of a read, or a word of the reason that it has none."""
    if read.reference_id < 0:
        return "position"
    own = split_at(read.reference_name, read.reference_start)
    if own == "dropped":
        return "pinned"
    if read.is_secondary:
        return "secondary"
    lost_mate = read.is_paired and read.next_reference_id < 0 and not read.mate_is_unmapped
    if lost_mate or (read.is_supplementary and not read.has_tag("SA")):
        return "template"
    harmless = {own, "dropped", None}
    covered = range(read.reference_start, read.reference_end or 0)
    if {split_at(read.reference_name, position) for position in [*covered[::500], *covered[-1:]]} - harmless:
        return "straddles"
    if split_at(read.next_reference_name, read.next_reference_start) not in harmless:
        return "mate"
    others = [entry.split(",") for entry in dict(read.get_tags()).get("SA", "").split(";") if entry]
    return own if all(split_at(contig, int(position) - 1) == own for contig, position, *_ in others) else "outside"


def fates_of(reads, table, size=None):
    splits = dict(zip(table["id"], table["split"], strict=True))

    def split_at(contig, position):
        start = size and position // size * size
        return splits.get(f"{contig}:{start + 1}-{start + size}" if size else contig)

    return [fate_of(read, split_at) for read in reads]


def assert_counted(printed, fates):
    counts = Counter(fates)
    assert [printed["sizes"][name] for name in printed["names"]] == [counts.pop(name) for name in printed["names"]]
    assert printed["sizes"]["dropped"] == counts.total()
    for word, count in counts.items():
        assert [one["count"] for one in printed["dropped"] if word in one["reason"].split()] == [count], word
    assert len(printed["dropped"]) == len(counts)


def assert_nothing_leaks(kept):
    """By names and by bases, and so by none of the fields that streaming goes by."""
    homes = defaultdict(set)
    for read, split in kept:
        homes[read.query_name].add(split)
        for position in range(read.reference_start, read.reference_end or 0):
            homes[read.reference_id, position].add(split)
    assert max(map(len, homes.values())) == 1


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.thorough
def test_blocks_of_several_files_make_a_bundle_of_reads(aliquot, export, genome, tmp_path):
    files = [genome / "a.bam", genome / "b.cram", "--reference", genome / "ref.fa", "--include-unmapped"]
    flags = [*files, "--stream", "block", "--block-size", BLOCK, "--fractions", "0.5,0.25,0.25"]
    flags += ["--pin", "chromosome=chr8:test", "--pin", "chromosome=chrX:dropped"]
    printed = aliquot("split", *flags, "--out", tmp_path / "split.csv")
    table = pd.read_csv(tmp_path / "split.csv")
    assert set(table[table["id"].str.startswith("chr8")]["split"]) == {"test"}
    assert "chr1:4001-5000" not in set(table["id"])

    first = reads_of(genome / "a.bam", lambda _: True)
    with pysam.AlignmentFile(str(genome / "b.cram"), reference_filename=str(genome / "ref.fa")) as cram:
        reads = [*first, *cram.fetch(until_eof=True)]
    fates = fates_of(reads, table, BLOCK)
    assert len(set(fates)) == 10
    assert_counted(printed, fates)

    bundle = export(*flags, "--shard-records", 1500)
    rows = rows_of(bundle)
    kept = [(index, fate) for index, fate in enumerate(fates) if fate in printed["names"]]
    assert [(row["index"], row["split"]) for row in rows] == kept
    assert_nothing_leaks((reads[index], split) for index, split in kept)
    for row in rows:
        read = reads[row["index"]]
        assert (row["id"], row["flag"], row["start"]) == (read.query_name, read.flag, read.reference_start)
        assert row["file"] == ("a.bam" if row["index"] < len(first) else "b.cram")
        assert np.array_equal(row["sequence"], one_hot(read.query_sequence))
        assert list(row["quality_scores"]) == list(read.query_qualities)

    unstreamed = export(*files)
    manifest, usual = (json.loads((folder / "manifest.json").read_text()) for folder in (bundle, unstreamed))
    assert (manifest["tensors"], manifest["source"]) == (usual["tensors"], usual["source"])
    shard = "train/part-00000.parquet"
    assert pq.read_schema(bundle / shard) == pq.read_schema(unstreamed / shard)
    assert manifest["dropped"] == len(reads) - len(kept)
    assert manifest["verdict"]["outcome"] == "sound"
    assert aliquot("verify", bundle)["ok"]
    loading = [sys.executable, "-c", "from load import open_bundle; print(len(open_bundle('.')['test']))"]
    loaded = int(subprocess.check_output(loading, cwd=bundle))
    assert loaded == fates.count("test") == manifest["splits"]["test"]["records"]


def test_contigs_go_to_indexed_bams_in_folds_that_share_out_the_reads(aliquot, export, genome, tmp_path):
    flags = [genome / "all.bam", "--stream", "contig", "--min-mapq", 20]
    printed = aliquot("split", *flags, "--folds", 2, "--out", tmp_path / "split.csv")
    table = pd.read_csv(tmp_path / "split.csv")
    reads = reads_of(genome / "all.bam", lambda read: not read.is_unmapped and read.mapping_quality >= 20)
    fates = fates_of(reads, table)
    assert_counted(printed, fates)

    sizes = np.array([Counter(read.reference_name for read in reads)[contig] for contig in table["id"]])
    best = min(abs(sizes @ (1 - 2 * (choice >> np.arange(5) & 1))) for choice in range(32))
    assert abs(sizes @ np.where(table["split"] == "fold0", 1, -1)) <= best + 0.01 * len(reads)

    folder = export(*flags, "--assignment", tmp_path / "split.csv", "--format", "native")
    for name in printed["names"]:
        expected = [read for read, fate in zip(reads, fates, strict=True) if fate == name]
        with pysam.AlignmentFile(str(folder / f"{name}.bam")) as bam:
            assert [read.to_string() for read in bam.fetch()] == [read.to_string() for read in expected]
    assert_nothing_leaks(pair for pair in zip(reads, fates, strict=True) if pair[1] in printed["names"])


@pytest.mark.thorough
def test_neither_the_index_nor_the_threads_nor_the_steps_move_a_byte(aliquot, export, genome, tmp_path):
    flags = ["--stream", "block", "--block-size", BLOCK, "--contigs", "chrX,chr2", "--sample", 0.8]
    flags += ["--shard-records", 500, "--ragged", "--reverse-complement"]
    at_once = export(genome / "all.bam", *flags, "--threads", 2)
    bare = shutil.copy(genome / "all.bam", tmp_path)
    run = ["run", at_once, "--source", bare, "--out", tmp_path / "in-steps", "--threads", 1, "--step"]
    aliquot(*run, "plan", "--tasks", 2)
    for task in (0, 1):
        aliquot(*run, "search", "--task", task)
    aliquot(*run, "encode", "--task", 1)
    assert aliquot(*run, "finish")["stretches"] == {"total": 4, "resumed": 2}
    assert contents(tmp_path / "in-steps") == contents(at_once)


def test_a_sample_of_some_contigs_takes_whole_templates_from_any_format(export, genome):
    flags = ["--contigs", "HLA:1,chr2", "--sample", 0.3, "--sample-seed", 7, "--min-mapq", 20, *EVERYTHING]
    bundle = export(genome / "all.bam", *flags)
    names = {row["id"] for row in rows_of(bundle)}
    passing = reads_of(genome / "all.bam", lambda read: not read.is_unmapped and read.mapping_quality >= 20)
    passing = [read for read in passing if read.reference_name in ("HLA:1", "chr2")]
    assert_bundle_holds(bundle, [read for read in passing if read.query_name in names])
    assert len(names) / len({read.query_name for read in passing}) == pytest.approx(0.3, abs=0.04)

    dealt = export(genome / "a.bam", genome / "b.cram", "--reference", genome / "ref.fa", *flags)
    assert Counter(row["id"] for row in rows_of(dealt)) == Counter(row["id"] for row in rows_of(bundle))
