"""A seeded simulator of a genome, its variants and aligned pairs of reads. The files are written by pysam."""

import random
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import pysam

MATCH, INSERTION, DELETION, SKIP, SOFT_CLIP, HARD_CLIP, _, EQUAL, DIFFERENT = range(9)

Region = tuple[str, int, int]
# A base of a read: its place on the reference, or None if it is inserted, and its letter.
Base = tuple[int | None, str]
# The 0-based position, REF and ALT.
Change = tuple[int, str, str]


def letters(rng: random.Random, count: int) -> str:
    return "".join(rng.choices("ACGT", k=count))


def other_than(rng: random.Random, bases: str) -> str:
    return rng.choice([base for base in "ACGT" if base not in bases])


def random_reference(path: Path, lengths: dict[str, int], seed: int = 0) -> Path:
    """Random bases with short tandem repeats, and now and then an N or a stretch in lower case."""
    rng = random.Random(seed)
    with open(path, "w") as fasta:
        for name, length in lengths.items():
            bases = ""
            while len(bases) < length:
                unique = letters(rng, rng.randint(20, 80))
                bases += unique.lower() if rng.random() < 0.1 else unique
                bases += "N" if rng.random() < 0.05 else letters(rng, rng.randint(1, 3)) * rng.randint(3, 8)
            fasta.write(f">{name}\n")
            fasta.writelines(f"{bases[at : min(at + 60, length)]}\n" for at in range(0, length, 60))
    pysam.faidx(str(path))
    return path


def random_alleles(rng: random.Random, ahead: str) -> tuple[str, ...]:
    """REF and ALT for a site at which the reference goes on with `ahead`."""
    first, size = ahead[0], rng.randint(1, 4)
    return rng.choice(
        [
            *[(first, other_than(rng, first))] * 4,
            (first, (alt := other_than(rng, first)), other_than(rng, first + alt)),
            (ahead[:3], other_than(rng, first) + ahead[1] + other_than(rng, ahead[2])),
            (ahead[: size + 1], first),
            (first, first + letters(rng, size)),
            (first, ahead[: size + 1]),
            (ahead[: size + 1], first, ahead[: size + 1] + ahead[1 : size + 1]),
            (ahead[: size + 1], first, other_than(rng, first) + ahead[1 : size + 1]),
            (ahead[:3], other_than(rng, first) + other_than(rng, ahead[2])),
        ]
    )


def random_variants(path: Path, fasta: Path, seed: int = 0, spacing: int = 150) -> Path:
    """Phased SNPs, MNPs, indels, complex and multi-allelic sites. The indels are not aligned to the left."""
    rng = random.Random(seed)
    header = pysam.VariantHeader()
    header.formats.add("GT", 1, "String", "Genotype")
    header.add_sample("simulated")
    with pysam.FastaFile(str(fasta)) as reference:
        contigs = {name: reference.fetch(name).upper() for name in reference.references}
    for name, bases in contigs.items():
        header.contigs.add(name, length=len(bases))
    with pysam.VariantFile(str(path), "w", header=header) as vcf:
        for name, bases in contigs.items():
            for near in range(spacing // 2, len(bases) - spacing, spacing):
                start = near + rng.randrange(spacing // 2)
                if "N" in bases[start : start + 5]:
                    continue
                alleles = random_alleles(rng, bases[start : start + 5])
                site = vcf.new_record(contig=name, start=start, alleles=alleles, filter="PASS")
                site.samples[0]["GT"] = (1, 2) if len(alleles) > 2 else rng.choice([(0, 1), (1, 0), (1, 1)])
                site.samples[0].phased = True
                vcf.write(site)
    return path


def changes_in(vcf: Path | None) -> dict[tuple[str, int], list[Change]]:
    """By contig and haplotype, from the first sample's genotypes."""
    changes: dict[tuple[str, int], list[Change]] = {}
    for site in pysam.VariantFile(str(vcf)) if vcf else []:
        for copy, allele in enumerate(site.samples[0]["GT"]):
            if allele:
                changes.setdefault((site.contig, copy), []).append((site.start, site.ref, site.alleles[allele]))
    return changes


def haplotype(reference: str, start: int, end: int, changes: list[Change], slide: int) -> list[Base]:
    """The aligned bases of one copy. An indel in a repeat is placed up to `slide` bases right of the VCF's place."""
    bases: list[Base] = []
    inside = [change for change in changes if start <= change[0] <= end - len(change[1])]
    at = start
    for (position, ref, alt), limit in zip(inside, [change[0] for change in inside[1:]] + [end], strict=False):
        if position < at:
            continue
        more = reference[position + len(ref) : min(position + len(ref) + slide, limit - 1)]
        ref, alt = ref + more, alt + more
        shared = min(len(ref), len(alt))
        before = shared - len(more)
        while before < shared and ref[before] == alt[before]:
            before += 1
        if ref[: shared - len(more)] != alt[: shared - len(more)]:
            before = shared - len(more)
        places = [*range(position, position + before), *[None] * (len(alt) - shared)]
        places += range(position + len(ref) - (shared - before), position + len(ref))
        bases += [*enumerate(reference[at:position], at), *zip(places, alt, strict=True)]
        at = position + len(ref)
    return [*bases, *enumerate(reference[at:end], at)]


@dataclass
class Sequencer:
    rng: random.Random
    header: pysam.AlignmentHeader
    read_length: int
    error: float
    oddities: bool

    def sometimes(self, chance: float) -> bool:
        return self.oddities and self.rng.random() < chance

    def misread(self, bases: list[Base]) -> tuple[list[Base], list[int]]:
        """With substitutions and a tenth as many indels, and the qualities, which are lower where it erred."""
        rng = self.rng
        bases, scores = bases[:], rng.choices(range(20, 45), k=len(bases))
        at = 0
        while self.error and (at := at + int(rng.expovariate(self.error))) < len(bases):
            place, letter = bases[at]
            chance = rng.random()
            if chance < 0.05:
                del bases[at], scores[at]
            elif chance < 0.1:
                bases.insert(at, (None, letters(rng, 1)))
                scores.insert(at, rng.randint(2, 30))
            else:
                bases[at] = place, "N" if self.sometimes(0.1) else other_than(rng, letter)
                scores[at] = rng.randint(2, 30)
            at += 1
        return bases, scores

    def align(self, bases: list[Base], reference: str, spliced: bool) -> pysam.AlignedSegment | None:
        """A read of these bases, or None if none of them lies on the reference."""
        bases, scores = self.misread(bases)
        placed = [at for at, (place, _) in enumerate(bases) if place is not None]
        if not placed:
            return None
        exact = self.sometimes(0.15)
        steps: list[int] = []
        last = bases[placed[0]][0] - 1
        for place, letter in bases[placed[0] : placed[-1] + 1]:
            if place is None:
                steps.append(INSERTION)
                continue
            if gap := place - last - 1:
                steps += [SKIP if spliced and gap > 20 else DELETION] * gap
            steps.append((EQUAL if letter == reference[place] else DIFFERENT) if exact else MATCH)
            last = place
        # Inserted bases at an end are clipped by most aligners, and not by all.
        loose = INSERTION if self.sometimes(0.3) else SOFT_CLIP
        left, right = (letters(self.rng, self.rng.randint(1, 12)) if self.sometimes(0.08) else "" for _ in "lr")
        steps = [SOFT_CLIP] * len(left) + [loose] * placed[0] + steps
        steps += [loose] * (len(bases) - 1 - placed[-1]) + [SOFT_CLIP] * len(right)
        steps = [HARD_CLIP] * 7 * self.sometimes(0.05) + steps + [HARD_CLIP] * 3 * self.sometimes(0.05)

        read = pysam.AlignedSegment(self.header)
        read.reference_start = bases[placed[0]][0]
        read.cigartuples = [(step, len(list(run))) for step, run in groupby(steps)]
        read.mapping_quality = self.rng.choice([0, 7, 23, 41, 70, 255]) if self.sometimes(0.2) else 60
        read.query_sequence = left + "".join(letter for _, letter in bases) + right
        if not self.sometimes(0.02):
            read.query_qualities = [9] * len(left) + scores + [9] * len(right)
        return read

    def pair(self, fragment: list[Base], reference: str, contig: str, copy: int) -> list[pysam.AlignedSegment]:
        """The reads of a fragment's two ends, which overlap if it is short."""
        size, cut = self.read_length, self.rng.randint(1, self.read_length - 1)
        spliced = len(fragment) > size + 60 and self.sometimes(0.05)
        left = fragment[:cut] + fragment[cut + 60 : size + 60] if spliced else fragment[:size]
        forward, reverse = self.align(left, reference, spliced), self.align(fragment[-size:], reference, False)
        if forward is None or reverse is None:
            return []
        name = f"read{self.rng.getrandbits(48):012x}"
        span = max(forward.reference_end, reverse.reference_end) - forward.reference_start
        span += 2000 * self.sometimes(0.01)
        marks = 0x400 * self.sometimes(0.04) | 0x200 * self.sometimes(0.01)
        flags = self.rng.choice([(99, 147), (163, 83)])
        tagged = not self.sometimes(0.3)
        for read, mate, flag, sign in [(forward, reverse, flags[0], 1), (reverse, forward, flags[1], -1)]:
            read.query_name, read.reference_name, read.next_reference_name = name, contig, contig
            read.flag = flag | marks | 0x100 * self.sometimes(0.03) | 0x800 * self.sometimes(0.02)
            read.next_reference_start, read.template_length = mate.reference_start, sign * span
            if tagged:
                read.set_tag("HP", copy + 1)
            if self.sometimes(0.5 if read.is_secondary else 0.005):
                read.query_sequence = None
        if self.sometimes(0.01):
            reverse.is_unmapped, reverse.cigartuples, reverse.mapping_quality = True, None, 0
            reverse.reference_start = forward.next_reference_start = forward.reference_start
            forward.mate_is_unmapped = True
        return [forward, reverse]


def simulate(
    path: Path,
    fasta: Path,
    vcf: Path | None = None,
    *,
    depth: float = 30,
    read_length: int = 100,
    fragment: int = 250,
    error: float = 0.005,
    oddities: bool = True,
    regions: list[Region] | None = None,
    seed: int = 0,
) -> Path:
    """Writes a sorted and indexed BAM or CRAM of the VCF's first sample. Reads reach both ends of every region.

    `oddities` adds clips, splices, = and X, N, low mapping qualities, reads without HP, bases or qualities, unmapped
    mates, and duplicate, failed, secondary and supplementary reads.
    """
    rng = random.Random(seed)
    changes = changes_in(vcf)
    with pysam.FastaFile(str(fasta)) as file:
        contigs = {name: file.fetch(name).upper() for name in file.references}
    lines = [{"SN": name, "LN": len(bases)} for name, bases in contigs.items()]
    header = pysam.AlignmentHeader.from_dict({"HD": {"VN": "1.6", "SO": "coordinate"}, "SQ": lines})
    sequencer = Sequencer(rng, header, read_length, error, oddities)

    reads = []
    for contig, start, end in regions or [(name, 0, len(bases)) for name, bases in contigs.items()]:
        for copy, slide in [(0, 0), (0, 2), (0, 30), (1, 0), (1, 2), (1, 30)]:
            bases = haplotype(contigs[contig], start, end, changes.get((contig, copy), []), slide)
            for _ in range(round(depth * (len(bases) + fragment) / (12 * read_length))):
                first = rng.randrange(-fragment, len(bases))
                last = first + round(rng.gauss(fragment, fragment / 4))
                reads += sequencer.pair(bases[max(first, 0) : max(last, 0)], contigs[contig], contig, copy)

    mode = "wc" if Path(path).suffix == ".cram" else "wb"
    with pysam.AlignmentFile(str(path), mode, header=header, reference_filename=str(fasta)) as file:
        for read in sorted(reads, key=lambda read: (read.reference_id, read.reference_start)):
            file.write(read)
    pysam.index(str(path))
    return path
