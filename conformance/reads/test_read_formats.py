"""Every form of BAM, CRAM and SAM gives what pysam gives, or a message that names the cause."""

import gzip
import os
import shutil

import pysam
import pytest
from load import open_bundle
from reads.read_oracle import EVERYTHING, assert_bundle_holds, reads_of, samtools

ALL = ["--include-unmapped", "--ragged", *EVERYTHING]


def text_of(path):
    return [read.to_string() for read in reads_of(path, lambda _: True)]


@pytest.mark.parametrize(
    "name",
    ["HG002_chr11", "ecoli_nanopore", "large_coords", "cigar-64k", "secondary", "paired-region.namesorted"],
)
def test_public_files(export, corpus, name):
    path = corpus / f"reads/{name}.bam"
    assert_bundle_holds(export(path, "--ragged", *EVERYTHING), reads_of(path))


@pytest.mark.parametrize("extension", ["bam", "cram"])
def test_volvox(aliquot, export, corpus, extension):
    source = [corpus / f"reads/volvox.{extension}", "--reference", corpus / "reads/volvox.fa"]
    assert len(assert_bundle_holds(export(*source), reads_of(corpus / "reads/volvox.bam"))) == 9596
    assert aliquot("inspect", *source, "--region", "ctgA:1-5,000")["records"] == 915


def test_a_csi_reaches_past_the_contigs_stated_length(aliquot, corpus):
    found = aliquot("inspect", corpus / "reads/large_coords.bam", "--region", f"ctgA:{2**30 + 1}-{2**30 + 5000}")
    assert found["records"] == 915
    assert [warning for warning in found["warnings"] if "index" in warning] == []


def test_sam_as_people_have_it(export, forms, tmp_path):
    expected = reads_of(forms / "odd.bam", lambda _: True)
    assert_bundle_holds(export(forms / "odd.bam", *ALL), expected)
    assert "no bases" in export.printed["warnings"][0] and "no qualities" in export.printed["warnings"][1]

    windows = b"\xef\xbb\xbf" + (forms / "odd.sam").read_bytes().replace(b"\n", b"\r\n\r\n").rstrip()
    (tmp_path / "reads.txt").write_bytes(gzip.compress(windows))
    assert text_of(
        export(tmp_path / "reads.txt", *ALL[:1], *EVERYTHING, "--format", "native") / "train.bam"
    ) == text_of(forms / "odd.bam")


@pytest.mark.parametrize(
    ("options", "needs_reference"),
    [
        ("version=3.0", True),
        ("version=3.1,archive,multi_seq_per_slice=1", True),
        ("embed_ref=1,seqs_per_slice=3,slices_per_container=2", False),
        ("no_ref=1", False),
    ],
)
def test_cram_gives_back_every_field(export, forms, tmp_path, options, needs_reference):
    cram = tmp_path / "odd.cram"
    samtools("view", "-O", f"cram,{options}", "-T", forms / "ref.fa", "-o", cram, forms / "odd.bam")
    reference = ["--reference", forms / "ref.fa"] if needs_reference else []
    written = export(cram, *reference, "--include-unmapped", *EVERYTHING, "--format", "native") / "train.bam"

    def fields(path):
        return [(line.split("\t")[:11], sorted(line.split("\t")[11:])) for line in text_of(path)]

    assert fields(written) == fields(forms / "odd.bam")


def test_a_missing_or_wrong_reference_is_refused(aliquot, forms, tmp_path):
    cram = tmp_path / "odd.cram"
    samtools("view", "-C", "-T", forms / "ref.fa", "-o", cram, forms / "odd.bam")
    assert "--reference" in aliquot.error("inspect", cram)
    _, one, name, hla = (forms / "ref.fa").read_text().split()
    for i, (text, cause) in enumerate(
        [
            (f">1\n{one[:-1]}N\n{name}\n{hla}\n", "MD5 differs"),
            (f">1\n{one[:-1]}\n", "200,000 bases in it and 199,999"),
            (f">chr1\n{one}\n", "calls it chr1"),
            (f">1\n{one}\n", "HLA-A*01:01, which"),
        ]
    ):
        (tmp_path / f"{i}.fa").write_text(text)
        assert cause in aliquot.error("inspect", cram, "--reference", tmp_path / f"{i}.fa")


def test_equals_signs_are_restored_from_the_reference(aliquot, export, samples, tmp_path):
    bam, reference = samples / "synthetic-reads.bam", samples / "synthetic-reference.fasta"
    (tmp_path / "equals.bam").write_bytes(pysam.calmd("-e", "-b", str(bam), str(reference)))
    source = [tmp_path / "equals.bam", "--region", "chr2"]
    assert_bundle_holds(export(*source, "--reference", reference), reads_of(bam, region="chr2"))
    assert "--reference" in aliquot.error("export", *source, "--out", tmp_path / "refused")


def test_records_that_run_across_blocks(export, samples, tmp_path):
    # As htsjdk writes them. The file is long enough for a second task, which must search for its first record.
    samtools("cat", "-o", tmp_path / "thrice.bam", *[samples / "synthetic-reads.bam"] * 3)
    plain = gzip.decompress((tmp_path / "thrice.bam").read_bytes())
    with pysam.BGZFile(str(tmp_path / "packed.bam"), "wb", None) as file:
        file.write(plain)
    names = open_bundle(export(tmp_path / "packed.bam", *EVERYTHING))["train"].table()["id"]
    assert list(names) == [read.query_name for read in reads_of(tmp_path / "thrice.bam")]


def test_indexes_under_either_name_or_stale(aliquot, samples, tmp_path):
    bam = shutil.copy(samples / "synthetic-reads.bam", tmp_path / "a.bam")
    region = "chr2:3400-4000"  # Spliced reads reach over it.

    def check(warned):
        found = aliquot("inspect", bam, "--region", region)
        assert found["records"] == len(reads_of(samples / "synthetic-reads.bam", region=region))
        assert ["samtools index" in warning for warning in found["warnings"]] == [True] * warned

    check(False)
    for name, flag in [("a.bai", "-b"), ("a.bam.csi", "-c")]:
        samtools("index", flag, bam, tmp_path / name)
        check(False)
        os.remove(tmp_path / name)
    samtools("view", "-b", "-q", "30", "-o", tmp_path / "other.bam", bam)
    samtools("index", tmp_path / "other.bam", tmp_path / "a.bam.bai")
    check(True)


@pytest.mark.parametrize("index", [None, "a.crai", "a.cram.crai", "stale"])
def test_a_region_of_a_cram_is_the_same_with_any_index_or_none(aliquot, samples, tmp_path, index):
    bam, cram, region = samples / "synthetic-reads.bam", tmp_path / "a.cram", "chr2:3400-4000"
    if index == "stale":
        samtools("view", "-O", "cram,no_ref=1", "-o", cram, bam, "chr1")
        samtools("index", cram)
    samtools("view", "-O", "cram,no_ref=1,seqs_per_slice=200", "-o", cram, bam)
    if index not in (None, "stale"):
        samtools("index", cram, tmp_path / index)
    assert aliquot("inspect", cram, "--region", region)["records"] == len(reads_of(bam, region=region)) > 0


def test_filters(aliquot, forms):
    def count(*flags):
        return aliquot("inspect", forms / "odd.bam", *flags)["records"]

    def expected(*flags):
        return int(pysam.view("-c", *flags[:-1], str(forms / "odd.bam"), *flags[-1]))

    assert count("--min-mapq", 20) == expected("-F4", "-q20", [])
    assert count("--exclude-flags", "secondary,supplementary,duplicate,qcfail") == expected("-F3844", [])
    assert count("--region", "HLA-A*01:01") == expected(["HLA-A*01:01"]) == 2
    assert count("--region", "1:300-41,000", "--include-unmapped") == expected(["1:300-41,000"]) == 4
    assert 'Did you mean "1"?' in aliquot.error("inspect", forms / "odd.bam", "--region", "chr1:1-5")


def test_files_with_no_mapped_reads_say_why(aliquot, export, forms, tmp_path):
    (tmp_path / "u.sam").write_text("@HD\tVN:1.6\nr\t4\t*\t0\t0\t*\t*\t0\t0\tACGTN\tIIIII\n")
    with pysam.AlignmentFile(str(tmp_path / "u.sam"), check_sq=False) as sam:
        unaligned = tmp_path / "u.bam"
        with pysam.AlignmentFile(str(unaligned), "wb", template=sam) as bam:
            bam.write(next(sam.fetch(until_eof=True)))
    assert "--include-unmapped" in aliquot("inspect", unaligned)["warnings"][0]
    assert_bundle_holds(export(unaligned, *ALL), reads_of(unaligned, lambda _: True))

    samtools("view", "-bH", "-o", tmp_path / "empty.bam", forms / "odd.bam")
    found = aliquot("inspect", tmp_path / "empty.bam")
    assert (found["records"], found["warnings"]) == (0, ["empty.bam has a header and no reads."])


def test_a_truncated_file_is_an_error(aliquot, forms, tmp_path):
    samtools("view", "-O", "cram,no_ref=1", "-o", tmp_path / "odd.cram", forms / "odd.bam")
    for path, cuts in [(forms / "odd.bam", [28]), (tmp_path / "odd.cram", [38, 500]), (forms / "odd.sam", [3])]:
        for cut in cuts:
            (tmp_path / "cut").write_bytes(path.read_bytes()[:-cut])
            assert "truncated" in aliquot.error("inspect", tmp_path / "cut")
