"""A synthetic genome with a mammal's repeats, and peaks on it: PATH MEGABASES PEAKS.

A tenth of it is copies of a short element and a sixth of a long one, both of all ages, with microsatellites and gaps
between. Beside the FASTA go peaks.bed, and paralogues.tsv: pairs of peaks whose surroundings are copies of each other.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

CONTIGS = 20
COPIED = 3000
random = np.random.default_rng(0)

Codes = NDArray[np.integer]


def bases(count: int) -> Codes:
    return random.choice(np.arange(4, dtype=np.uint8), count, p=[0.29, 0.21, 0.21, 0.29])


def aged(element: Codes, divergence: float) -> Codes:
    """A copy on either strand, with one indel for every twelve substitutions."""
    copy = (element + (random.random(len(element)) < divergence) * random.integers(1, 4, len(element))) % 4
    places = random.integers(0, len(copy), random.poisson(len(copy) * divergence / 12))
    copy = np.insert(np.delete(copy, places[::2]), np.minimum(places[1::2], len(copy) - len(places)), 0)
    return 3 - copy[::-1] if random.random() < 0.5 else copy


def scatter(genome: Codes, count: int, make: Callable[[], Codes]) -> None:
    for start in random.integers(0, len(genome) - 100_000, count):
        piece = make()
        genome[start : start + len(piece)] = piece


path, size, peaks = Path(sys.argv[1]), int(float(sys.argv[2]) * 1e6), int(sys.argv[3])
length = size // CONTIGS
genome = np.concatenate([bases(length) for _ in range(CONTIGS)])
short, long = bases(300), bases(6000)
scatter(genome, size // 6000, lambda: aged(long[-int(random.exponential(1000)) - 50 :], random.uniform(0.01, 0.25)))
scatter(genome, size // 3000, lambda: aged(short, random.uniform(0.03, 0.16)))
scatter(genome, size // 5000, lambda: np.resize(bases(int(random.integers(1, 7))), random.integers(20, 120)))
scatter(genome, size // 5_000_000, lambda: np.full(50_000, 4))

contig, centre = random.integers(0, CONTIGS, peaks), random.integers(COPIED, length - COPIED, peaks)
pairs = [(first, first + 1, random.choice([0.02, 0.05, 0.1, 0.15])) for first in range(0, peaks // 50, 2)]
for first, second, divergence in pairs:
    origin, target = (contig[peak] * length + centre[peak] - COPIED // 2 for peak in (first, second))
    copy = aged(genome[origin : origin + COPIED] % 4, divergence)
    genome[target : target + len(copy)] = copy

letters = np.frombuffer(b"ACGTN", np.uint8)
with path.open("wb") as fasta:
    for number, codes in enumerate(genome.reshape(CONTIGS, -1)):
        fasta.write(b">chr%d\n%b\n" % (number + 1, letters[codes].tobytes()))
path.with_name("peaks.bed").write_text(
    "".join(f"chr{c + 1}\t{at - 100}\t{at + 100}\n" for c, at in zip(contig, centre, strict=True))
)
path.with_name("paralogues.tsv").write_text("".join(f"{a}\t{b}\t{1 - divergence}\n" for a, b, divergence in pairs))
