"""Sequence and coverage, value for value, against samtools, pyBigWig, pysam and NumPy."""

import gzip
import json
import shutil
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pysam
import pytest

pyBigWig = pytest.importorskip("pyBigWig")

LEFT_OUT = 0x704
# Room for ends that are shifted off a contig, which NumPy would count from its other end.
SPARE = 100


def write_loci(path, centres):
    """Each (contig, centre) in turn on the plus and the minus strand, out of the genome's order."""
    loci = [(contig, centre, "+-"[i % 2]) for i, (contig, centre) in enumerate(reversed(centres))]
    path.write_text("".join(f"{contig}\t{at}\t{at + 1}\t.\t0\t{strand}\n" for contig, at, strand in loci))
    return loci


def windows(loci, tracks, length, bin=1, opposite=None):
    """`tracks` are dicts of every contig's values, and `opposite` is their order on the minus strand."""
    rows = []
    for contig, centre, strand in loci:
        row = np.array([track[contig][centre - length // 2 :][:length] for track in tracks], np.float64)
        row = row.reshape(len(tracks), -1, bin).sum(axis=2)
        rows.append(row[opposite or slice(None), ::-1] if strand == "-" else row)
    return np.array(rows, np.float32)


def samtools_depth(path, lengths, *flags):
    depths = {contig: np.zeros(length) for contig, length in lengths.items()}
    for line in pysam.depth(*flags, str(path)).splitlines():
        contig, position, depth = line.split("\t")
        depths[contig][int(position) - 1] = int(depth)
    return depths


def tally(places, lengths):
    counts = {contig: np.zeros(length + SPARE) for contig, length in lengths.items()}
    for contig, place in places:
        counts[contig][place] += 1
    return counts


def read_ends(path, lengths, forward, reverse):
    with pysam.AlignmentFile(str(path)) as file:
        reads = [read for read in file if not read.flag & LEFT_OUT and read.get_blocks()]
    return [
        tally([(r.reference_name, r.reference_start + forward) for r in reads if r.is_forward], lengths),
        tally([(r.reference_name, r.reference_end - 1 + reverse) for r in reads if r.is_reverse], lengths),
    ]


def values_of(path):
    with pyBigWig.open(str(path)) as file:
        return {
            contig: np.nan_to_num(file.values(contig, 0, size, numpy=True)) for contig, size in file.chroms().items()
        }


def forms_of(path):
    """A sorted text as it is, shuffled and gzipped, and under either index."""
    lines = path.read_text().splitlines(keepends=True)
    head = [line for line in lines if line.startswith("#")]
    shuffled = path.with_name(f"shuffled-{path.name}.gz")
    body = np.random.default_rng(0).permutation(lines[len(head) :])
    shuffled.write_bytes(gzip.compress("".join([*head, *body]).encode(), 1))
    copies = [shutil.copy(path, path.with_name(f"{index}-{path.name}")) for index in ["tbi", "csi"]]
    return [path, shuffled, *(pysam.tabix_index(str(copy), preset="bed", csi=i == 1) for i, copy in enumerate(copies))]


def listed(*paths):
    return ",".join(map(str, paths))


@pytest.fixture
def genome(simulated, tmp_path):
    """Loci whose windows of 200 overlap each other, and touch both ends of every contig."""
    with pysam.FastaFile(str(simulated.fasta)) as fasta:
        bases = {contig: fasta.fetch(contig).upper() for contig in fasta.references}
    lengths = {contig: len(text) for contig, text in bases.items()}
    centres = [(name, at) for name, size in lengths.items() for at in [100, *range(100, size - 100, 131), size - 100]]
    loci = write_loci(tmp_path / "loci.bed", centres)
    flags = [tmp_path / "loci.bed", "--reference", simulated.fasta]
    return SimpleNamespace(bases=bases, lengths=lengths, loci=loci, flags=flags)


def test_depth_equals_samtools_and_the_sequence_the_reference(export, simulated, genome):
    tracks = listed(simulated.bam, simulated.cram)
    got = export(*genome.flags, "--tracks", tracks, "--length", 200, "--dtype", "float32", "--shard-records", 50)
    depth = samtools_depth(simulated.bam, genome.lengths)
    np.testing.assert_array_equal(got["coverage"], windows(genome.loci, [depth, depth], 200), strict=True)
    columns = [
        {name: [1 / 4 if letter == "N" else letter == base for letter in text] for name, text in genome.bases.items()}
        for base in "ACGT"
    ]
    expected = windows(genome.loci, columns, 200, opposite=[3, 2, 1, 0]).transpose(0, 2, 1)
    np.testing.assert_array_equal(got["sequence"], expected, strict=True)


@pytest.mark.thorough
def test_stranded_depth_is_filtered_binned_and_given_a_margin(export, simulated, genome):
    shape = ["--length", 180, "--track-length", 120, "--jitter", 10, "--bin", 5]
    got = export(*genome.flags, "--tracks", simulated.bam, *shape, "--stranded", "--min-mapq", 30)
    strands = [
        samtools_depth(simulated.bam, genome.lengths, "-Q", "30", only, "16") for only in ["-G", "--require-flags"]
    ]
    np.testing.assert_array_equal(got["coverage"], windows(genome.loci, strands, 140, 5, [1, 0]))
    assert got["sequence"].shape[1] == 200
    tensors = {
        tensor["name"]: tensor for tensor in json.loads((export.folder / "manifest.json").read_text())["tensors"]
    }
    assert tensors["coverage"]["axes"] == {"0": ["reads.bam:forward", "reads.bam:reverse"]}
    assert tensors["coverage"]["along"] == {"axis": 1, "step": 5, "margin": 2, "turned": {"0": [1, 0]}}
    assert list(pd.read_parquet(export.folder / "tracks.parquet")["strand"]) == ["forward", "reverse"]


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("flags", "shift"), [(["--count", "cuts"], (4, -4)), (["--count", "starts", "--shift", "-30,70"], (-30, 70))]
)
def test_ends_equal_pysam(export, simulated, genome, flags, shift):
    got = export(*genome.flags, "--tracks", simulated.bam, "--length", 200, "--stranded", *flags)
    strands = read_ends(simulated.bam, genome.lengths, *shift)
    np.testing.assert_array_equal(got["coverage"], windows(genome.loci, strands, 200, opposite=[1, 0]))


@pytest.mark.thorough
def test_fragments_give_the_cuts_of_the_reads_that_they_were_made_from(export, simulated, genome, tmp_path):
    with pysam.AlignmentFile(str(simulated.bam)) as file:
        reads = [read for read in file if not read.flag & LEFT_OUT and read.reference_length > 20]
    # As Cell Ranger writes them: under comments, shifted, and with the number of duplicates.
    lines = sorted((read.reference_name, read.reference_start + 4, read.reference_end - 5) for read in reads)
    path = tmp_path / "fragments.tsv"
    path.write_text("# id=synthetic\n#\n" + "".join(f"{c}\t{s}\t{e}\tACGTACGTACGTACGT-1\t3\n" for c, s, e in lines))
    got = export(*genome.flags, "--tracks", listed(*forms_of(path)), "--length", 200, "--count", "cuts")
    ends = [(r.reference_name, at) for r in reads for at in [r.reference_start + 4, r.reference_end - 1 - 4]]
    np.testing.assert_array_equal(got["coverage"], windows(genome.loci, [tally(ends, genome.lengths)] * 4, 200))
    assert any("+4/-5 already" in warning for warning in export.printed["warnings"])


@pytest.mark.thorough
def test_values_equal_pybigwig_in_every_layout_and_strands_swap(export, tmp_path):
    rng = np.random.default_rng(1)
    lengths = {"steps": 600_000, "points": 40_000, "spans": 70_000}
    paths = [tmp_path / "a.plus.bw", tmp_path / "a.minus.bw"]
    for path in paths:
        with pyBigWig.open(str(path), "w") as file:
            file.addHeader([("unused", 10), *lengths.items()])
            values = np.where(rng.random(599_000) < 0.01, np.nan, rng.integers(-9, 9, 599_000) / 4)
            file.addEntries("steps", 7, values=values, span=1, step=1)
            starts = np.arange(3, 30_000, 5)
            file.addEntries("points", starts, values=rng.normal(size=len(starts)), span=3)
            edges = np.unique([*rng.integers(0, 70_000, 12_000), 16_383, 16_384, 70_000]).tolist()
            file.addEntries(
                ["spans"] * len(edges[1:]), edges[:-1], ends=edges[1:], values=rng.random(len(edges) - 1).tolist()
            )
    graph = tmp_path / "a.bedGraph"
    with pyBigWig.open(str(paths[0])) as file:
        spans = [(contig, *span) for contig in ["points", "spans"] for span in file.intervals(contig)]
    graph.write_text("#track type=bedGraph\n" + "".join("\t".join(map(str, span)) + "\n" for span in spans))

    centres = [(name, at) for name, size in lengths.items() for at in [*range(500, size - 500, 977), size - 500]]
    loci = write_loci(tmp_path / "loci.bed", [*centres, ("spans", 16_883)])
    got = export(tmp_path / "loci.bed", "--tracks", listed(*paths, *forms_of(graph)), "--length", 1000, "--stranded")
    plus, minus = map(values_of, paths)
    tracks = [plus, minus, *[{**plus, "steps": np.zeros(600_000)}] * 4]
    np.testing.assert_array_equal(got["coverage"], windows(loci, tracks, 1000, opposite=[1, 0, 2, 3, 4, 5]))
    assert set(got) == {"index", "coverage"}
    assert "a.bedGraph has nothing on steps, so it is 0 at all the loci there." in export.printed["warnings"]


@pytest.mark.thorough
def test_a_real_bigwig_equals_pybigwig(export, corpus, tmp_path):
    path = corpus / "loci/ENCFF826FLP.bw"
    values = values_of(path)
    size = len(values["chr22"])
    loci = write_loci(tmp_path / "loci.bed", [("chr22", at) for at in [*range(1024, size - 1024, 49_999), size - 1024]])
    for bin in [1, 128]:
        got = export(tmp_path / "loci.bed", "--tracks", path, "--length", 2048, "--bin", bin)
        np.testing.assert_array_equal(got["coverage"], windows(loci, [values], 2048, bin))
        assert got["coverage"].any()


@pytest.mark.thorough
def test_real_reads_equal_samtools_and_pysam(export, corpus, tmp_path):
    bam, lengths = corpus / "loci/NA12878.chr22.tiny.bam", {"q": 12_356}
    loci = write_loci(tmp_path / "loci.bed", [("q", at) for at in [*range(250, 12_106, 400), 12_106]])
    flags = [tmp_path / "loci.bed", "--tracks", bam, "--length", 500]
    np.testing.assert_array_equal(export(*flags)["coverage"], windows(loci, [samtools_depth(bam, lengths)], 500))
    starts = windows(loci, read_ends(bam, lengths, 0, 0), 500, opposite=[1, 0])
    np.testing.assert_array_equal(export(*flags, "--count", "starts", "--stranded")["coverage"], starts)


@pytest.mark.thorough
def test_real_fragments_equal_numpy(export, corpus, tmp_path):
    packed, peaks = corpus / "loci/yeast-atac.frag.gz", corpus / "loci/yeast-atac.narrowPeak"
    fragments = pd.read_csv(packed, sep="\t", header=None).sort_values([0, 1])
    fragments.to_csv(tmp_path / "sorted.tsv", sep="\t", header=False, index=False)
    tracks = listed(packed, pysam.tabix_index(str(tmp_path / "sorted.tsv"), preset="bed"))
    loci = [(row[0], row[1] + row[9], "+") for row in pd.read_csv(peaks, sep="\t", header=None, skiprows=1).values]
    depth, cuts = {}, {}
    for contig, own in fragments.groupby(0):
        rises, falls = (np.bincount(own[edge], minlength=2_000_000) for edge in [1, 2])
        depth[contig], cuts[contig] = np.cumsum(rises - falls), rises + falls
    for count, values in [("depth", depth), ("cuts", cuts)]:
        got = export(peaks, "--tracks", tracks, "--length", 1000, "--count", count)
        assert list(got["index"]) == [i for i, (_, centre, _) in enumerate(loci) if centre >= 500]
        np.testing.assert_array_equal(got["coverage"], windows([loci[i] for i in got["index"]], [values] * 2, 1000))
