"""Writes resources/samples/synthetic-reads.bam, its index, and the reference that it is aligned to.

Two samples are sequenced in pairs over three small contigs. Each has its own substitutions, insertions and deletions;
chr2 holds a spliced transcript, and some reads are clipped, duplicated or unmapped. Reads overlap, so a random split
leaks.
"""

import random
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import pysam

FOLDER = Path(__file__).parents[2] / "resources/samples"
CONTIGS = {"chr1": 24_000, "chr2": 12_000, "chrM": 3_000}
READ_GROUPS = {"lane1": "control", "lane2": "control", "lane3": "treated", "lane4": "treated"}
INTRONS = [(3_300, 3_900), (4_150, 5_050), (5_260, 5_600)]
TRANSCRIPT = (2_900, 6_100)
READ_LENGTH = 100
ADAPTER = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC"

rng = random.Random(7)

# A molecule is a list of bases, each with its position on the reference, or None if it is inserted.
Molecule = list[tuple[str, int | None]]


@dataclass
class Origin:
    contig: int
    sample: str
    molecule: Molecule
    pairs: int


def random_bases(count: int) -> str:
    return "".join(rng.choices("ACGT", weights=[29, 21, 21, 29], k=count))


def other_base(base: str) -> str:
    return rng.choice("ACGT".replace(base, ""))


def mutated(molecule: Molecule, rate: float) -> Molecule:
    result: Molecule = []
    deleting = 0
    for base, position in molecule:
        change = rng.choices(["substitute", "insert", "delete"], [6, 1, 1])[0] if rng.random() < rate else None
        deleting = rng.randint(1, 9) if change == "delete" else max(0, deleting - 1)
        if not deleting:
            result.append((other_base(base) if change == "substitute" else base, position))
        if change == "insert":
            result.extend((inserted, None) for inserted in random_bases(rng.randint(1, 6)))
    return result


def spliced(molecule: Molecule) -> Molecule:
    def in_exon(position: int) -> bool:
        return TRANSCRIPT[0] <= position < TRANSCRIPT[1] and not any(a <= position < b for a, b in INTRONS)

    return [(base, position) for base, position in molecule if position is not None and in_exon(position)]


def origins(reference: dict[str, str]) -> list[Origin]:
    found = []
    for contig, (name, bases) in enumerate(reference.items()):
        shared = mutated([(base, position) for position, base in enumerate(bases)], 1 / 900)
        for sample in ("control", "treated"):
            for _haplotype in range(2):
                molecule = mutated(shared, 1 / 1500)
                depth = {"chr1": 6, "chr2": 3, "chrM": 14}[name]
                found.append(Origin(contig, sample, molecule, depth * len(bases) // (2 * READ_LENGTH)))
                if name == "chr2":
                    found.append(Origin(contig, sample, spliced(molecule), 60 if sample == "treated" else 20))
    return found


def cigar_of(positions: list[int | None]) -> str:
    placed = [i for i, position in enumerate(positions) if position is not None]
    steps = ""
    last = None
    for i, position in enumerate(positions):
        if position is None:
            steps += "I" if placed[0] < i < placed[-1] else "S"
            continue
        gap = 0 if last is None else position - last - 1
        steps += ("N" if gap > 50 else "D") * gap + "M"
        last = position
    return "".join(f"{len(list(run))}{step}" for step, run in groupby(steps))


def sequenced(piece: Molecule, reverse: bool, header: pysam.AlignmentHeader) -> pysam.AlignedSegment:
    if rng.random() < 0.04:
        adapter: Molecule = [(base, None) for base in ADAPTER[: rng.randint(8, 30)]]
        piece = adapter + piece[len(adapter) :] if reverse else piece[: -len(adapter)] + adapter
    cycles = range(READ_LENGTH)[:: -1 if reverse else 1]
    care = rng.uniform(0.3, 2.5)
    qualities = [rng.choices([37, 25, 11], [100, care * (2 + cycle / 12), care * cycle / 25])[0] for cycle in cycles]
    read = pysam.AlignedSegment(header)
    read.query_sequence = "".join(
        other_base(base) if rng.random() < 10 ** (-quality / 10) else base
        for (base, _), quality in zip(piece, qualities, strict=True)
    )
    read.query_qualities = pysam.qualitystring_to_array("".join(chr(33 + quality) for quality in qualities))
    read.reference_start = next(position for _, position in piece if position is not None)
    read.cigarstring = cigar_of([position for _, position in piece])
    return read


def pair(origin: Origin, name: str, header: pysam.AlignmentHeader) -> list[pysam.AlignedSegment]:
    size = max(READ_LENGTH + 20, round(rng.gauss(320, 50)))
    start = rng.randrange(len(origin.molecule) - size)
    fragment = origin.molecule[start : start + size]
    left, right = sequenced(fragment[:READ_LENGTH], False, header), sequenced(fragment[-READ_LENGTH:], True, header)
    span = (right.reference_end or 0) - left.reference_start
    left.flag, right.flag = rng.choice([(99, 147), (163, 83)])
    group = rng.choice([group for group, sample in READ_GROUPS.items() if sample == origin.sample])
    in_repeat = origin.contig == 0 and 2_400 < left.reference_start < 2_800
    duplicate = rng.random() < 0.02
    for read, mate, length in ((left, right, span), (right, left, -span)):
        read.query_name = name
        read.reference_id = read.next_reference_id = origin.contig
        read.next_reference_start = mate.reference_start
        read.template_length = length
        read.mapping_quality = rng.choice([0, 0, 3, 12] if in_repeat else [60] * 12 + [rng.randint(15, 59)])
        read.is_duplicate = duplicate
        read.set_tag("RG", group)
    return [left, right]


def unmapped(name: str, header: pysam.AlignmentHeader) -> list[pysam.AlignedSegment]:
    lines = [f"{name}\t{flag}\t*\t0\t0\t*\t*\t0\t0\t{random_bases(100)}\t{',' * 100}\tRG:Z:lane1" for flag in (77, 141)]
    return [pysam.AlignedSegment.fromstring(line, header) for line in lines]


def main() -> None:
    reference = {name: random_bases(length) for name, length in CONTIGS.items()}
    fasta = FOLDER / "synthetic-reference.fasta"
    with fasta.open("w") as file:
        for name, bases in reference.items():
            file.writelines([f">{name} synthetic\n", *(f"{bases[i : i + 60]}\n" for i in range(0, len(bases), 60))])

    header = pysam.AlignmentHeader.from_dict(
        {
            "HD": {"VN": "1.6", "SO": "coordinate"},
            "SQ": [{"SN": name, "LN": length} for name, length in CONTIGS.items()],
            "RG": [{"ID": group, "SM": sample} for group, sample in READ_GROUPS.items()],
            "CO": ["Synthetic reads. They come from no organism."],
        }
    )
    templates = [origin for origin in origins(reference) for _ in range(origin.pairs)]
    rng.shuffle(templates)
    reads = [read for i, origin in enumerate(templates) for read in pair(origin, f"synthetic.{i + 1}", header)]
    reads.sort(key=lambda read: (read.reference_id, read.reference_start))
    reads += [read for i in range(20) for read in unmapped(f"synthetic.{len(templates) + i + 1}", header)]

    path = FOLDER / "synthetic-reads.bam"
    with pysam.AlignmentFile(str(path), "wb", header=header) as bam:
        for read in reads:
            bam.write(read)
    # MD tags let the pileup show mismatches before a reference has been chosen.
    path.write_bytes(pysam.calmd("-b", "--no-PG", str(path), str(fasta)))  # type: ignore[arg-type]
    pysam.index(str(path))


if __name__ == "__main__":
    main()
