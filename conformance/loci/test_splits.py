"""Splits of loci, judged by blastn and by arithmetic on their windows."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pysam
import pytest

pytestmark = pytest.mark.skipif(not shutil.which("blastn"), reason="it needs blastn")

COMPLEMENT = str.maketrans("ACGTacgt", "TGCAtgca")


def copy_of(text, identity, rng):
    """On either strand, with an indel for every twelve substitutions."""
    bases = list(text)
    for at in np.flatnonzero(rng.random(len(text)) > identity):
        other = rng.choice([base for base in "ACGT" if base != bases[at].upper()])
        bases[at] = rng.choice([other, "", bases[at] + other], p=[24 / 26, 1 / 26, 1 / 26])
    copy = "".join(bases)
    return copy[::-1].translate(COMPLEMENT) if rng.random() < 0.5 else copy


def write_fasta(path, sequences):
    path.write_text("".join(f">{name}\n{text}\n" for name, text in sequences.items()))
    return path


def tiles_of(genome, length, stride):
    starts = {name: range(0, len(text) - length + 1, stride) for name, text in genome.items()}
    return pd.DataFrame([(name, at) for name in genome for at in starts[name]], columns=["contig", "start"])


def blast(genome, tiles, length, folder, *options):
    """The hits between tiles that do not overlap, each way round."""
    windows = {row: genome[contig][start : start + length] for row, contig, start in tiles.itertuples()}
    fasta = write_fasta(folder / "windows.fa", windows)
    subprocess.run(["makeblastdb", "-in", fasta, "-dbtype", "nucl"], check=True, capture_output=True)
    search = ["blastn", "-task", "blastn", "-query", fasta, "-db", fasta, "-evalue", "1e-10", *options]
    subprocess.run([*search, "-outfmt", "6 qseqid sseqid pident length", "-out", folder / "hits"], check=True)
    hits = pd.read_csv(folder / "hits", sep="\t", names=["a", "b", "identity", "bases"])
    a, b = (tiles.loc[hits[end]].reset_index() for end in "ab")
    return hits[(a.contig != b.contig) | (abs(a.start - b.start) >= length)]


def parted(hits, parts):
    return hits[(parts[hits.a] != parts[hits.b]) & (parts[hits.a] != "dropped") & (parts[hits.b] != "dropped")]


def overlaps_parted(tiles, length, parts):
    kept = tiles.assign(part=parts)[parts != "dropped"]
    pairs = kept.merge(kept, on="contig")
    return (pairs.part_x != pairs.part_y)[abs(pairs.start_x - pairs.start_y) < length].sum() // 2


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    """Eight contigs, each with copies of parts of the first: 400 to 2,000 bases at 90% to 100% identity."""
    rng = np.random.default_rng(1)
    genome = {f"chr{n}": "".join(rng.choice(list("ACGT"), 20_000)) for n in range(1, 9)}
    for number, name in enumerate(list(genome)[1:]):
        for at, (bases, identity) in zip([3100, 12_700], [(2000, 0.9), (400 + 100 * number, 1)], strict=True):
            origin = rng.integers(18_000)
            copy = copy_of(genome["chr1"][origin : origin + bases], identity, rng)
            genome[name] = genome[name][:at] + copy + genome[name][at + len(copy) :]
    folder = tmp_path_factory.mktemp("planted")
    tiles = tiles_of(genome, 1000, 500)
    source = (write_fasta(folder / "genome.fa", genome), "--tile", 1000, "--stride", 500)
    return source, tiles, blast(genome, tiles, 1000, folder)


def test_leak_free_parts_no_overlap_and_no_paralogue(split, planted):
    source, tiles, hits = planted
    parts = split(*source, "--method", "leak-free")
    assert overlaps_parted(tiles, 1000, parts) == 0
    assert (hits.bases >= 500).sum() > 100
    assert parted(hits[hits.bases >= 500], parts).empty
    assert (parts[parts != "dropped"] == "test").mean() == pytest.approx(0.1, abs=0.011)


def test_the_audit_counts_what_a_held_out_chromosome_leaves_behind(aliquot, planted):
    source, tiles, hits = planted
    audit = aliquot("audit", *source, "--test-contigs", "1", "--fractions", "0.9,0.1")
    leaks = parted(hits, np.where(tiles.contig == "chr1", "test", "train"))
    held = leaks[tiles.contig[leaks.a].to_numpy() == "chr1"]
    (test,) = audit["exposed"]
    assert (test["records"], test["overlapping"]) == (39, 0)
    # An alignment counts 32 bases further at each end.
    assert 10 < held.a[held.bases >= 500].nunique() <= test["similar"] <= held.a[held.bases >= 436].nunique()
    assert audit["verdict"]["outcome"] == "leaks"


@pytest.mark.thorough
def test_the_cluster_steps_share_the_search(aliquot, samples, tmp_path):
    peaks = (samples / "synthetic-peaks.narrowPeak", "--reference", samples / "synthetic-genome.fasta", "--no-fai")
    recipe = (*peaks, "--length", 256, "--background", 1, "--method", "leak-free")
    aliquot("export", *recipe, "--workflow", 2, "--out", tmp_path / "flow")
    run = ("run", tmp_path / "flow/recipe.json", "--out", tmp_path / "steps")
    aliquot(*run, "--step", "plan", "--tasks", 2)
    for step, task in [("search", 0), ("search", 1), ("encode", 0), ("encode", 1)]:
        aliquot(*run, "--step", step, "--task", task)
        if (step, task) == ("search", 1):
            assert len(list(tmp_path.rglob("*.pairs"))) == 2
    aliquot(*run, "--step", "finish")
    # With another cache, so that it searches by itself.
    type(aliquot)(tmp_path / "cache")("export", *recipe, "--out", tmp_path / "whole")
    whole, steps = (
        {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.safetensors")}
        for folder in (tmp_path / "whole", tmp_path / "steps")
    )
    assert len(whole) >= 3
    assert whole == steps


@pytest.mark.thorough
@pytest.mark.parametrize("length", [221, 2114])
def test_real_repeats_glue_nothing_and_hide_no_duplication(aliquot, corpus, tmp_path, length):
    with pysam.FastxFile(str(corpus / "loci/hg19-chr20-part.fa.gz")) as fasta:
        real = next(iter(fasta)).sequence[9_995_000:11_095_000]
    rng = np.random.default_rng(2)
    copies = [copy_of(real[at : at + 6000], 0.94, rng) for at in range(20_000, len(real), 100_000)]
    genome = {"chr20": real, "copies": "".join(copies)}
    tiles = tiles_of(genome, length, length)
    source = (write_fasta(tmp_path / "genome.fa", genome), "--tile", length)
    audit = aliquot("audit", *source, "--method", "random")
    aliquot("split", *source, "--method", "leak-free", "--out", tmp_path / "split.csv")
    parts = pd.read_csv(tmp_path / "split.csv")["split"].to_numpy()

    # RepeatMasker's repeats are in lower case. No hit may start in one.
    hits = blast(genome, tiles, length, tmp_path, "-lcase_masking", "-word_size", "14")
    # The length of a hit has its gaps in it.
    strong = hits[(hits.bases >= 0.51 * length) & (hits.identity >= 90)]
    assert len(strong) > 66_000 / length
    assert parted(strong, parts).empty
    assert ((parts == "test").mean(), (parts == "dropped").mean()) == pytest.approx((0.1, 0), abs=0.011)
    repetitive = np.array([sum(map(str.islower, genome[c][s : s + length])) / length for c, s in tiles.to_numpy()])
    assert repetitive[parts != "train"].mean() == pytest.approx(repetitive.mean(), abs=0.05)

    assert len(audit["worstPairs"]) >= 10
    named = tiles.loc[sorted({pair[end]["index"] for pair in audit["worstPairs"] for end in ("first", "second")})]
    seen = blast(genome, named, length, tmp_path, "-dust", "no").groupby(["a", "b"]).bases.sum()
    for pair in audit["worstPairs"]:
        assert seen[pair["first"]["index"], pair["second"]["index"]] >= length / 2 - 32
