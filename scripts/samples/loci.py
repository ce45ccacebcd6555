"""Writes resources/samples/synthetic-genome.fasta, and the peaks, reads, coverage, variants and genes that lie on it.

A protein binds one motif, and the fragments that it holds are sequenced in pairs from a diploid with its own variants.
Some peaks overlap, and some lie in segments that are copied to another chromosome, so even a split by chromosome leaks.
"""

import math
from dataclasses import dataclass

import numpy as np
import pyBigWig
import pysam
from reads import FOLDER, READ_LENGTH, Molecule, other_base, random_bases, rng, sequenced

CONTIGS = {"chr1": 100_000, "chr2": 85_000, "chr3": 70_000, "chr4": 60_000, "chr5": 55_000, "chr6": 50_000}
COPIES = [("chr1", "chr2"), ("chr1", "chr3"), ("chr1", "chr5"), ("chr2", "chr4"), ("chr3", "chr6"), ("chr4", "chr5")]
MOTIF = "TGACCGTAAC"
SEGMENT = 2_500
BIN = 10

Genome = dict[str, list[str]]
Feature = tuple[str, int, int, str]


@dataclass(order=True)
class Site:
    contig: str
    centre: int
    fragments: int


@dataclass
class Variant:
    contig: str
    position: int
    alleles: list[str]
    genotype: tuple[int, int]


def turned(bases: list[str]) -> list[str]:
    return ["TGCA"["ACGT".index(base)] for base in reversed(bases)]


def chromosome(length: int) -> list[str]:
    phase = rng.uniform(0, 2 * math.pi)
    shares = (0.45 + 0.13 * math.sin(phase + position / 4_000) for position in range(length))
    return [rng.choice("GC" if rng.random() < gc else "AT") for gc in shares]


def plant(genome: Genome, contig: str, centre: int) -> Site:
    """Half of the sites differ from the motif by a base, and are bound less."""
    motif, exact = list(MOTIF), rng.random() < 0.5
    if not exact:
        place = rng.randrange(len(motif))
        motif[place] = other_base(motif[place])
    start = centre - len(motif) // 2
    genome[contig][start : start + len(motif)] = rng.choice([motif, turned(motif)])
    return Site(contig, centre, rng.randint(30, 48) if exact else rng.randint(16, 30))


def bind(genome: Genome) -> list[Site]:
    """Each segment has no site, one, or two close together, or is a copy of one on another chromosome."""
    free = {contig: list(range(SEGMENT, length - SEGMENT, SEGMENT)) for contig, length in CONTIGS.items()}
    for starts in free.values():
        rng.shuffle(starts)
    sites = []
    for first, second in COPIES * 2:
        origin, start = free[first].pop(), free[second].pop()
        site = plant(genome, first, origin + SEGMENT // 2)
        copy = [other_base(base) if rng.random() < 0.04 else base for base in genome[first][origin : origin + SEGMENT]]
        genome[second][start : start + SEGMENT] = rng.choice([copy, turned(copy)])
        sites += [site, Site(second, start + SEGMENT // 2, site.fragments)]
    for contig, starts in free.items():
        for start in starts:
            centre = start + rng.randrange(300, 1_200)
            for _ in range(rng.choices([0, 1, 2, 3], [3, 2, 3, 2])[0]):
                sites.append(plant(genome, contig, centre))
                centre += rng.randrange(220, 600)
    return sorted(sites)


def variant_near(site: Site, genome: Genome) -> Variant:
    """An indel does not end in the base before it, so it cannot be moved to the left."""
    position = site.centre + rng.choice([-1, 1]) * rng.randint(15, 50)
    base, *following = genome[site.contig][position : position + rng.randint(2, 6)]
    change = rng.choices(["substitute", "insert", "delete", "two"], [14, 3, 3, 1])[0]
    if change == "two":
        return Variant(site.contig, position, [base, *rng.sample("ACGT".replace(base, ""), 2)], (1, 2))
    alleles = [base, other_base(base)]
    if change == "insert":
        alleles = [base, base + random_bases(rng.randint(0, 4)) + other_base(base)]
    if change == "delete" and following[-1] != base:
        alleles = [base + "".join(following), base]
    return Variant(site.contig, position, alleles, rng.choice([(0, 1), (1, 0), (1, 1)]))


def haplotype(bases: list[str], variants: list[Variant], which: int) -> Molecule:
    molecule: Molecule = [(base, position) for position, base in enumerate(bases)]
    for variant in reversed(variants):
        start, allele = variant.position, variant.alleles[variant.genotype[which]]
        end = start + len(variant.alleles[0])
        molecule[start:end] = [(base, at if at < end else None) for at, base in enumerate(allele, start)]
    return molecule


def pair(
    fragment: Molecule, name: str, contig: str, which: int, header: pysam.AlignmentHeader
) -> list[pysam.AlignedSegment]:
    left, right = sequenced(fragment[:READ_LENGTH], False, header), sequenced(fragment[-READ_LENGTH:], True, header)
    span = (right.reference_end or 0) - left.reference_start
    left.flag, right.flag = rng.choice([(99, 147), (163, 83)])
    for read, mate, length in ((left, right, span), (right, left, -span)):
        read.query_name = name
        read.reference_name = read.next_reference_name = contig
        read.next_reference_start = mate.reference_start
        read.template_length = length
        read.mapping_quality = rng.choice([60] * 12 + [rng.randint(15, 59)])
        read.set_tags([("RG", "bound"), ("HP", which + 1)])
    return [left, right]


def write_reads(genome: Genome, sites: list[Site], variants: list[Variant]) -> None:
    header = pysam.AlignmentHeader.from_dict(
        {
            "HD": {"VN": "1.6", "SO": "coordinate"},
            "SQ": [{"SN": name, "LN": length} for name, length in CONTIGS.items()],
            "RG": [{"ID": "bound", "SM": "synthetic"}],
            "CO": ["Synthetic reads. They come from no organism."],
        }
    )
    reads: list[pysam.AlignedSegment] = []
    for contig, bases in genome.items():
        centres = [site.centre for site in sites if site.contig == contig for _ in range(site.fragments)]
        centres += [rng.randrange(500, len(bases) - 500) for _ in range(len(bases) // 250)]
        rng.shuffle(centres)
        for which in range(2):
            molecule = haplotype(bases, [variant for variant in variants if variant.contig == contig], which)
            places = {position: place for place, (_, position) in enumerate(molecule)}
            for centre in filter(places.__contains__, centres[which::2]):
                before, after = (52 + round(rng.gammavariate(1.5, 18)) for _ in range(2))
                fragment = molecule[places[centre] - before : places[centre] + after]
                reads += pair(fragment, f"s{len(reads) // 2 + 1}", contig, which, header)
    path = str(FOLDER / "synthetic-binding.bam")
    with pysam.AlignmentFile(path, "wb", header=header) as bam:
        for read in sorted(reads, key=lambda read: (read.reference_id, read.reference_start)):
            bam.write(read)
    pysam.index(path)


def write_coverage() -> None:
    """The reads' mean depth in each bin, to the nearest whole."""
    with (
        pysam.AlignmentFile(str(FOLDER / "synthetic-binding.bam")) as bam,
        pyBigWig.open(str(FOLDER / "synthetic-binding.bw"), "w") as file,
    ):
        file.addHeader(list(CONTIGS.items()), maxZooms=2)
        for contig in CONTIGS:
            depth = np.sum(bam.count_coverage(contig, quality_threshold=0), axis=0).reshape(-1, BIN).mean(axis=1)
            file.addEntries(contig, 0, values=depth.round().tolist(), span=BIN, step=BIN)


def peak_lines(sites: list[Site]) -> list[str]:
    peaks = [(site, site.centre + rng.randint(-8, 8), rng.randint(130, 200), rng.randint(130, 200)) for site in sites]
    return [
        f"{site.contig}\t{summit - before}\t{summit + after}\tpeak{number}\t{site.fragments * 20}\t"
        f"{'+' if number % 4 else '-'}\t{site.fragments / 2}\t-1\t-1\t{before}"
        for number, (site, summit, before, after) in enumerate(peaks, 1)
    ]


def variant_lines(variants: list[Variant]) -> list[str]:
    return [
        "##fileformat=VCFv4.2",
        "##source=synthetic",
        *(f"##contig=<ID={name},length={length}>" for name, length in CONTIGS.items()),
        '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">',
        "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tsynthetic",
        *(
            f"{variant.contig}\t{variant.position + 1}\t.\t{variant.alleles[0]}\t{','.join(variant.alleles[1:])}\t"
            f".\tPASS\t.\tGT\t{variant.genotype[0]}|{variant.genotype[1]}"
            for variant in variants
        ),
    ]


def transcript(name: str, gene: str, exons: list[list[int]]) -> list[Feature]:
    """It is translated from 60 bases after its start to 60 before its end."""
    start, end = exons[0][0], exons[-1][1]
    return [
        ("mRNA", start, end, f"ID={name};Parent={gene}"),
        *(("exon", first, last, f"Parent={name}") for first, last in exons),
        *(("CDS", max(first, start + 60), min(last, end - 60), f"Parent={name}") for first, last in exons),
    ]


def gene_lines() -> list[str]:
    """Exons are whole codons, so every phase is 0. A gene of over three has a second transcript, which skips one."""
    lines = ["##gff-version 3"]
    places = [(contig, start) for contig, length in CONTIGS.items() for start in range(2_000, length - 9_000, 9_000)]
    for number, (contig, start) in enumerate(places, 1):
        borders = start + 3 * np.cumsum([rng.randint(40, 260) for _ in range(2 * rng.randint(2, 5))])
        exons, strand, gene = (borders.reshape(-1, 2) + np.array([1, 0])).tolist(), rng.choice("+-"), f"gene{number}"
        features = [
            ("gene", exons[0][0], exons[-1][1], f"ID={gene};Name=SYN{number}"),
            *transcript(f"{gene}.1", gene, exons),
            *(transcript(f"{gene}.2", gene, [exons[0], *exons[2:]]) if len(exons) > 3 else []),
        ]
        for kind, first, last, notes in features:
            phase = 0 if kind == "CDS" else "."
            lines.append(f"{contig}\tsynthetic\t{kind}\t{first}\t{last}\t.\t{strand}\t{phase}\t{notes}")
    return lines


def genome_lines(genome: Genome) -> list[str]:
    return [
        line
        for name, bases in genome.items()
        for line in [f">{name} synthetic", *("".join(bases[i : i + 60]) for i in range(0, len(bases), 60))]
    ]


def main() -> None:
    genome = {name: chromosome(length) for name, length in CONTIGS.items()}
    sites = bind(genome)
    variants = [variant_near(site, genome) for site in sites if rng.random() < 0.35]
    write_reads(genome, sites, variants)
    write_coverage()
    for name, lines in {
        "genome.fasta": genome_lines(genome),
        "peaks.narrowPeak": peak_lines(sites),
        "variants.vcf": variant_lines(variants),
        "genes.gff3": gene_lines(),
    }.items():
        (FOLDER / f"synthetic-{name}").write_text("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    main()
