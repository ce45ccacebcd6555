import json

import numpy as np
import pysam
import pytest
from loci import pileup_oracle as oracle
from loci.simulate import random_reference, simulate
from reads.read_oracle import EVERYTHING, samtools

CHANNELS = "base base_quality mapping_quality strand supports_variant differs_from_reference insert_size haplotype"


def contigs_of(fasta):
    with pysam.FastaFile(str(fasta)) as file:
        return {name: file.fetch(name).upper() for name in file.references}


def open_reads(path, fasta=None):
    return pysam.AlignmentFile(str(path), reference_filename=fasta and str(fasta))


def write_windows(path, fasta, length, step):
    """Windows on both strands, out of order, with one at each end of every contig."""
    windows = [
        (contig, start, start + length, minus)
        for minus in (True, False)
        for contig, bases in contigs_of(fasta).items()
        for start in [len(bases) - length, *range(0, len(bases) - length, step)]
    ]
    path.write_text("".join(f"{c}\t{start}\t{end}\t.\t0\t{'+-'[minus]}\n" for c, start, end, minus in windows))
    return windows


def assert_pileups_of_sites(found, vcf, fasta, bam, **style):
    contigs, sites, reads = contigs_of(fasta), list(pysam.VariantFile(str(vcf))), open_reads(bam)
    inside = [110 <= site.start < len(contigs[site.contig]) - 110 for site in sites]
    assert found["index"].tolist() == np.flatnonzero(inside).tolist()
    for image, site in zip(found["pileup"], [sites[row] for row in found["index"]], strict=True):
        window = site.contig, site.start - 110, site.start + 111
        expected = oracle.pileup(reads, contigs[site.contig], *window, site=site, **style)
        np.testing.assert_array_equal(image, expected, str(site))


def test_base_counts_of_a_bam_and_a_cram_on_both_strands(export, simulated, tmp_path):
    windows = write_windows(tmp_path / "a.bed", simulated.fasta, 300, 1100)
    files = ["--reference", simulated.fasta, "--tracks", f"{simulated.bam},{simulated.cram}"]
    found = export(tmp_path / "a.bed", *files, "--encoding", "base-counts")["base_counts"]
    expected = np.stack([oracle.base_counts(open_reads(simulated.bam), *window) for window in windows])
    assert expected.sum(axis=(0, 1)).all()
    assert found.dtype == np.int32
    np.testing.assert_array_equal(found, np.stack([expected, expected], axis=1))


def test_pileups_of_simulated_variants(export, simulated):
    files = ["--reference", simulated.fasta, "--tracks", simulated.bam]
    found = export(simulated.vcf, *files, "--encoding", "pileup", "--haplotype")
    assert_pileups_of_sites(found, simulated.vcf, simulated.fasta, simulated.bam, haplotype=True)
    [schema] = [
        t for t in json.loads((export.folder / "manifest.json").read_text())["tensors"] if t["name"] == "pileup"
    ]
    assert schema["names"] == CHANNELS.split()


@pytest.mark.thorough
def test_pileups_of_intervals_stack_their_tracks(export, simulated, tmp_path):
    windows = write_windows(tmp_path / "a.bed", simulated.fasta, 120, 1700)
    other = simulate(tmp_path / "other.bam", simulated.fasta, depth=4, seed=1)
    files = ["--reference", simulated.fasta, "--tracks", f"{simulated.cram},{other}"]
    style = ["--length", 120, "--rows", 80, "--reference-rows", 1]
    found = export(tmp_path / "a.bed", *files, "--encoding", "pileup", *style)["pileup"]
    contigs, tracks = contigs_of(simulated.fasta), [open_reads(simulated.bam), open_reads(other)]
    for image, window in zip(found, windows, strict=True):
        expected = [oracle.pileup(reads, contigs[window[0]], *window, rows=80, band=1) for reads in tracks]
        np.testing.assert_array_equal(image, np.concatenate(expected), str(window))


@pytest.mark.thorough
def test_real_reads(export, corpus):
    bam, vcf = (corpus / f"loci/NA12878.chr22.tiny.{ending}" for ending in ["bam", "giab.vcf"])
    files = [vcf, "--reference", corpus / "loci/q.fa", "--tracks", bam]
    found = export(*files, "--encoding", "pileup")
    assert found["pileup"].shape == (14, 100, 221, 7)
    assert_pileups_of_sites(found, vcf, corpus / "loci/q.fa", bam)
    windows = [(site.contig, site.start - 110, site.start + 111) for site in pysam.VariantFile(str(vcf))]
    expected = [[oracle.base_counts(open_reads(bam), *window)] for window in windows]
    np.testing.assert_array_equal(export(*files, "--encoding", "base-counts")["base_counts"], expected)


@pytest.mark.thorough
def test_reads_support_the_alleles_that_they_were_made_from(export, simulated, tmp_path):
    bam = simulate(tmp_path / "a.bam", simulated.fasta, simulated.vcf, error=0, oddities=False, read_length=150)
    found = export(
        simulated.vcf, "--reference", simulated.fasta, "--tracks", bam, "--encoding", "pileup", "--haplotype"
    )
    sites = list(pysam.VariantFile(str(simulated.vcf)))
    for row, image in zip(found["index"], found["pileup"], strict=True):
        spanning = [read[80] for read in image[5:] if read[80, 3] and read[145, 3]]
        genotype = sites[row].samples[0]["GT"]
        assert spanning
        assert [pixel[4] == 254 for pixel in spanning] == [genotype[pixel[7] // 127 - 1] > 0 for pixel in spanning]


@pytest.mark.thorough
def test_filters_margins_and_every_way_to_find_reads(export, simulated, tmp_path):
    """A CSI, no index, = for matching bases, slices of several contigs, and contigs named without chr."""
    fasta, bam = simulated.fasta, simulated.bam
    tracks = [tmp_path / name for name in ["csi.bam", "bare.bam", "bare.cram", "mixed.cram", "equals.bam", "plain.bam"]]
    for track, source in zip(tracks, [bam, bam, simulated.cram], strict=False):
        track.write_bytes(source.read_bytes())
    samtools("view", "-C", "-T", fasta, "--output-fmt-option", "multi_seq_per_slice=1", "-o", tracks[3], bam)
    tracks[4].write_bytes(pysam.calmd("-eb", str(bam), str(fasta)))
    with open_reads(bam) as reads:
        names = [name.removeprefix("chr") for name in reads.references]
        with pysam.AlignmentFile(str(tracks[5]), "wb", reference_names=names, reference_lengths=reads.lengths) as file:
            for read in reads:
                file.write(read)
    samtools("index", "-c", tracks[0])
    samtools("index", tracks[3])

    windows = write_windows(tmp_path / "a.bed", fasta, 200, 1300)
    files = [tmp_path / "a.bed", "--reference", fasta, "--tracks", ",".join(map(str, tracks))]
    options = ["--min-mapq", 20, "--exclude-flags", "supplementary", "--length", 180, "--jitter", 10]
    found = export(*files, *options, "--encoding", "base-counts")["base_counts"]
    left_out = pysam.FUNMAP | pysam.FSUPPLEMENTARY
    expected = [[oracle.base_counts(open_reads(bam), *window, 20, left_out)] * len(tracks) for window in windows]
    np.testing.assert_array_equal(found, expected)
    stacked = export(*files, *options, "--encoding", "pileup", "--rows", 30)["pileup"]
    for images in np.split(stacked, len(tracks), axis=1):
        np.testing.assert_array_equal(images, stacked[:, :30])


@pytest.mark.thorough
def test_a_cram_needs_its_own_reference(aliquot, simulated, tmp_path):
    other = random_reference(tmp_path / "other.fa", {"chr1": 18_000}, seed=1)
    (tmp_path / "a.bed").write_text("chr1\t100\t200\n")
    command = ["export", tmp_path / "a.bed", "--tracks", simulated.cram, "--encoding", "base-counts"]
    assert "--reference" in aliquot.error(*command, "--out", tmp_path / "a")
    assert "MD5 differs" in aliquot.error(*command, "--reference", other, "--out", tmp_path / "b")


@pytest.mark.thorough
def test_a_deep_pileup_is_a_sample_by_seed_and_locus(export, simulated, tmp_path):
    windows = write_windows(tmp_path / "all.bed", simulated.fasta, 221, 900)
    (tmp_path / "some.bed").write_text("".join((tmp_path / "all.bed").read_text().splitlines(True)[::-3]))
    options = ["--reference", simulated.fasta, "--encoding", "pileup", "--rows", 10, "--reference-rows", 0, *EVERYTHING]
    found = export(tmp_path / "all.bed", "--tracks", simulated.bam, *options)["pileup"]
    contigs = contigs_of(simulated.fasta)
    for image, window in zip(found, windows, strict=True):
        rows = (row[:, :7] for row in oracle.read_rows(open_reads(simulated.bam), contigs[window[0]], *window))
        assert all(any(np.array_equal(shown, row) for row in rows) for shown in image)
    some = [tmp_path / "some.bed", "--tracks", simulated.cram, *options]
    np.testing.assert_array_equal(export(*some)["pileup"], found[::-3])
    assert (export(*some, "--row-seed", 7)["pileup"] != found[::-3]).any(axis=(1, 2, 3)).all()


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["HG002_chr11.bam", "ecoli_nanopore.bam"])
def test_base_counts_of_long_reads(export, corpus, tmp_path, name):
    reads = open_reads(corpus / "reads" / name)
    chosen = [read for read in reads if not read.is_unmapped][20::97][:5]
    windows = [(read.reference_name, read.reference_end - 100, read.reference_end + 100) for read in chosen]
    (tmp_path / "a.bed").write_text("".join("{}\t{}\t{}\n".format(*window) for window in windows))
    found = export(tmp_path / "a.bed", "--tracks", corpus / "reads" / name, "--encoding", "base-counts")["base_counts"]
    assert found.any()
    np.testing.assert_array_equal(found, [[oracle.base_counts(reads, *window)] for window in windows])
