"""Sites, candidates and their labels, beside pysam and bcftools norm."""

from collections import Counter, defaultdict

import numpy as np
import pandas as pd
import pysam
import pysam.bcftools
import pytest
from loci.simulate import simulate

PLAIN = set("ACGT")
LEFT_OUT = 0x4 | 0x100 | 0x200 | 0x400


@pytest.fixture
def sites(export):
    """Every site's columns and `y`. Windows of one base fit everywhere."""

    def run(*args):
        tensors = export(*args, "--length", 1, "--method", "random")
        table = pd.concat(map(pd.read_parquet, export.folder.glob("*/*.parquet"))).sort_values("index")
        return table.assign(y=tensors["y"][:, 0]) if "y" in tensors else table

    return run


def normalised(vcf, fasta, *options):
    """The records that bcftools norm makes of a file, with one ALT each."""
    out = f"{vcf}.norm.vcf"
    pysam.bcftools.norm("-f", str(fasta), "-m-", *options, "-o", out, str(vcf), catch_stdout=False)
    return list(pysam.VariantFile(out))


def write_vcf(path, fasta, calls):
    """Of (contig, start, REF, ALT, GT), with each one's number for its ID."""
    lines = ["##fileformat=VCFv4.2", '##FORMAT=<ID=GT,Number=1,Type=String,Description="">']
    lines += [f"##contig=<ID={name}>" for name in pysam.FastaFile(str(fasta)).references]
    lines.append("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT one")
    lines += [f"{name} {at + 1} {i} {ref} {alt} . . . GT {gt}" for i, (name, at, ref, alt, gt) in enumerate(calls)]
    path.write_text("\n".join(lines).replace(" ", "\t") + "\n")
    return path


def allele_of(site):
    return site.contig, site.start, site.ref.upper(), site.alts[0].upper()


def left_aligned(alleles, fasta, folder):
    """For each (contig, start, REF, ALT), the same as bcftools norm writes it."""
    alleles = sorted(set(alleles))
    vcf = write_vcf(folder / "alleles.vcf", fasta, [(*allele, "1") for allele in alleles])
    return {alleles[int(site.id)]: allele_of(site) for site in normalised(vcf, fasta)}


def differences(read, bases, min_quality):
    """Each SNP and indel of a read where its CIGAR has it, with the start of its exon."""
    letters, scores = read.query_sequence, read.query_qualities or [255] * read.query_length
    position = exon = read.reference_start
    at = 0
    for step, length in read.cigartuples if letters else []:
        if step in (0, 7, 8):
            for i in range(length):
                ref, alt = bases[position + i], letters[at + i]
                if ref != alt and {ref, alt} <= PLAIN and scores[at + i] >= min_quality:
                    yield exon, (position + i, ref, alt)
        elif step == 1 and exon < position < read.reference_end:
            added = letters[at : at + length]
            if set(added) <= PLAIN and np.mean(scores[at : at + length]) >= min_quality:
                yield exon, (position - 1, bases[position - 1], bases[position - 1] + added)
        elif step == 2 and exon < position < read.reference_end - length:
            if set(bases[position : position + length]) <= PLAIN:
                yield exon, (position - 1, bases[position - 1 : position + length], bases[position - 1])
        elif step == 3:
            exon = position + length
        position += length * (step in (0, 2, 3, 7, 8))
        at += length * (step in (0, 1, 4, 7, 8))


def expected_candidates(bam, fasta, folder, reads=2, snps=0.12, indels=0.06, quality=10, mapq=5):
    """Rows of contig, position, REF, ALT, depth and the reads of the commonest ALT."""
    with pysam.FastaFile(str(fasta)) as file:
        contigs = {name: file.fetch(name).upper() for name in file.references}
    shown = [
        [
            (exon, (read.reference_name, *allele))
            for exon, allele in differences(read, contigs[read.reference_name], quality)
        ]
        for read in pysam.AlignmentFile(str(bam))
        if not read.flag & LEFT_OUT and read.mapping_quality >= mapq
    ]
    moved = left_aligned((allele for own in shown for _, allele in own), fasta, folder)

    def lies_in(exon, allele):
        # At the start of a contig, an indel has the base after it in place of one before.
        _, start, ref, alt = allele
        return start >= exon and (len(ref) == len(alt) or start > 0 or ref[-1] != alt[-1])

    counts = Counter(
        one for own in shown for one in {moved[allele] for exon, allele in own if lies_in(exon, moved[allele])}
    )
    lines = pysam.depth("-J", "-Q", str(mapq), str(bam)).splitlines()
    depths = {(name, int(place) - 1): int(depth) for name, place, depth in map(str.split, lines)}
    found = defaultdict(list)
    for (name, start, ref, alt), count in counts.items():
        if count >= reads and count / depths[name, start] >= (snps if len(ref) == len(alt) else indels):
            found[name, start].append((count, ref, alt))
    rows = []
    for (name, start), alleles in found.items():
        longest = max((ref for _, ref, _ in alleles), key=len)
        alts = sorted((-count, alt + longest[len(ref) :]) for count, ref, alt in alleles)
        rows.append((name, start, longest, ",".join(alt for _, alt in alts), depths[name, start], -alts[0][0]))
    return sorted(rows)


def rows_of(table):
    return sorted(table[["contig", "centre", "ref", "alt", "depth", "alt_reads"]].itertuples(index=False, name=None))


def alternatives(site):
    return sum(bool(allele) for allele in site.samples[0]["GT"])


def expected_labels(table, truth, fasta, folder):
    """For each site, the copies of its alleles in the truth once bcftools has normalised both."""
    calls = [(s.contig, s.start, s.ref, ",".join(s.alts), "/".join(map(str, s.samples[0]["GT"]))) for s in truth]
    copies = Counter()
    for site in normalised(write_vcf(folder / "truth.vcf", fasta, calls), fasta, "--atomize", "--atom-overlaps", "."):
        copies[allele_of(site)] += alternatives(site)
    alleles = [[(row.contig, row.centre, row.ref, alt) for alt in row.alt.split(",")] for row in table.itertuples()]
    moved = left_aligned((allele for own in alleles for allele in own), fasta, folder)
    return [sum(copies[moved[allele]] for allele in own) for own in alleles]


def test_the_real_variants_are_candidates_with_their_labels(corpus, sites, export, tmp_path):
    bam, fasta, truth = (
        corpus / "loci" / name for name in ["NA12878.chr22.tiny.bam", "q.fa", "NA12878.chr22.tiny.giab.vcf"]
    )
    table = sites(bam, "--reference", fasta, "--candidates", "--truth", truth)
    assert rows_of(table) == expected_candidates(bam, fasta, tmp_path)
    assert list(table.y) == expected_labels(table, pysam.VariantFile(str(truth)), fasta, tmp_path)
    true = {site.start: alternatives(site) for site in pysam.VariantFile(str(truth))}
    assert len(true) == 14
    assert {row.centre: row.y for row in table.itertuples() if row.y} == true
    assert "The candidates hold all 14 true variants." in export.printed["warnings"]


@pytest.mark.thorough
def test_a_real_vcf_is_read_as_pysam_reads_it(corpus, sites):
    path = corpus / "loci/NA12878-chr20-giab.vcf.gz"
    table = sites(path, "--reference", corpus / "loci/hg19-chr20-part.fa.gz")
    expected = [
        (site.start, site.stop, site.ref, ",".join(site.alts), site.qual, site.info["callsets"], alternatives(site))
        for site in pysam.VariantFile(str(path))
    ]
    columns = ["centre", "end", "ref", "alt", "qual", "callsets", "y"]
    assert list(table[columns].itertuples(index=False, name=None)) == expected


def test_simulated_candidates_and_labels(simulated, sites, tmp_path):
    flags = ["--candidates", "--min-alt-reads", 1, "--min-snp-fraction", 0.06, "--truth", simulated.vcf]
    table = sites(simulated.bam, "--reference", simulated.fasta, *flags)
    assert rows_of(table) == expected_candidates(simulated.bam, simulated.fasta, tmp_path, reads=1, snps=0.06)

    # bcftools cuts a complex allele in its own way, so those are judged by their place.
    def is_complex(site):
        return len(site.ref) != len(site.alts[0]) and site.ref[0] != site.alts[0][0]

    rest = np.ones(len(table), bool)
    for site in filter(is_complex, pysam.VariantFile(str(simulated.vcf))):
        near = ((table.contig == site.contig) & (abs(table.centre - site.start) < 25)).to_numpy()
        assert set(table.y[near]) - {0} <= {alternatives(site)}
        rest &= ~near
    assert table.y[~rest].any()
    simple = [site for site in pysam.VariantFile(str(simulated.vcf)) if not is_complex(site)]
    assert list(table.y[rest]) == expected_labels(table[rest], simple, simulated.fasta, tmp_path)
    assert set(table.y[rest]) == {0, 1, 2}


@pytest.mark.thorough
def test_other_thresholds_on_a_cram_with_one_thread(simulated, sites, tmp_path):
    flags = ["--min-alt-reads", 1, "--min-snp-fraction", 0.05, "--min-indel-fraction", 0, "--min-base-quality", 15]
    table = sites(
        simulated.cram, "--reference", simulated.fasta, "--candidates", *flags, "--min-mapq", 30, "--threads", 1
    )
    assert rows_of(table) == expected_candidates(simulated.bam, simulated.fasta, tmp_path, 1, 0.05, 0, 15, 30)


@pytest.mark.thorough
def test_clean_reads_leave_no_variant_out_however_the_truth_is_written(simulated, sites, export, tmp_path):
    bam = simulate(tmp_path / "clean.bam", simulated.fasta, simulated.vcf, depth=40, error=0, oddities=False)
    (tmp_path / "truth.vcf").write_text(simulated.vcf.read_text())
    normalised(tmp_path / "truth.vcf", simulated.fasta)
    labels = []
    for truth in [tmp_path / "truth.vcf", tmp_path / "truth.vcf.norm.vcf"]:
        labels.append(list(sites(bam, "--reference", simulated.fasta, "--candidates", "--truth", truth).y))
        assert any(warning.startswith("The candidates hold all") for warning in export.printed["warnings"])
    assert labels[0] == labels[1]


@pytest.mark.thorough
def test_calls_that_bcftools_respelt_have_their_own_genotypes_as_truth(simulated, sites, tmp_path):
    (tmp_path / "calls.vcf").write_text(simulated.vcf.read_text())
    expected = [alternatives(site) for site in normalised(tmp_path / "calls.vcf", simulated.fasta)]
    table = sites(tmp_path / "calls.vcf.norm.vcf", "--reference", simulated.fasta, "--truth", simulated.vcf)
    assert list(table.y) == expected
