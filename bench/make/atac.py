"""Writes a synthetic ATAC-seq experiment on the genome of chromosome.py: `atac.py BAM CONTIGS LENGTH`.

Reads and peaks are as dense as in a human one: 75 million paired reads of 50 bases, a third of them in 150,000 peaks.
Beside the BAM go peaks.narrowPeak, and more.narrowPeak with ten times the loci.
"""

import sys
from pathlib import Path

import numpy as np
import pysam
from bam_record import FIXED_FIELDS
from numpy.typing import NDArray
from reads import header

LENGTH = 50
BASES_A_PEAK = 20_000
PAIRS_A_PEAK = 250
EDGE = 5_000

RECORD = np.dtype(
    [
        *FIXED_FIELDS,
        ("prefix", "S10"),
        ("digits", "u1", 10),
        ("name_end", "u1"),
        ("cigar", "<u4"),
        ("bases", "u1", LENGTH // 2),
        ("qualities", "u1", LENGTH),
        ("tags", "S4"),
    ]
)


def records_of(contig: int, size: int, summits: NDArray[np.int64], rng: np.random.Generator) -> NDArray[np.void]:
    pairs = len(summits) * PAIRS_A_PEAK
    strengths = rng.lognormal(0, 1, len(summits))
    in_peaks = rng.choice(summits, pairs // 3, p=strengths / strengths.sum()) + rng.normal(0, 150, pairs // 3)
    middle = np.concatenate([in_peaks.astype(int), rng.integers(EDGE, size - EDGE, pairs - pairs // 3)])
    width = LENGTH + np.minimum(rng.exponential(120, pairs), 900).astype(int)
    left = middle - width // 2
    right = left + width - LENGTH
    start = np.concatenate([left, right])
    genome = 1 << rng.integers(0, 4, size, np.uint8)
    bases = np.lib.stride_tricks.sliding_window_view(genome, LENGTH)[start]
    levels = np.repeat(np.array([37, 25, 11, 2], np.uint8), [224, 20, 10, 2])

    records = np.zeros(2 * pairs, RECORD)
    records["size"] = RECORD.itemsize - 4
    records["contig"] = records["mate_contig"] = contig
    records["start"] = start
    records["mate_start"] = np.concatenate([right, left])
    records["template_length"] = np.concatenate([width, -width])
    records["flag"] = np.repeat([99, 147], pairs)
    records["mapq"] = 60
    records["prefix"] = b"synthetic."
    template = np.tile(contig * pairs + rng.permutation(pairs), 2)
    records["digits"] = ord("0") + template[:, None] // 10 ** np.arange(10)[::-1] % 10
    records["name_length"] = 21
    records["operations"] = 1
    records["cigar"] = LENGTH << 4
    records["length"] = LENGTH
    records["bases"] = bases[:, ::2] << 4 | bases[:, 1::2]
    records["qualities"] = levels[rng.integers(0, 256, bases.shape, np.uint8)]
    records["tags"] = b"NMC\0"
    return records[np.argsort(start, kind="stable")]


def write_peaks(path: Path, summits: dict[str, NDArray[np.int64]]) -> None:
    lines = (f"{name}\t{at - 250}\t{at + 250}\t.\t0\t.\t1\t1\t1\t250\n" for name in summits for at in summits[name])
    path.write_text("".join(lines))


def main(path: Path, contigs: int, size: int) -> None:
    rng = np.random.default_rng(1)
    names = [f"chr{i + 1}" for i in range(contigs)]
    more = {name: np.sort(rng.choice(size - 2 * EDGE, 10 * size // BASES_A_PEAK, False)) + EDGE for name in names}
    summits = {name: np.sort(rng.choice(more[name], size // BASES_A_PEAK, False)) for name in names}
    write_peaks(path.with_name("peaks.narrowPeak"), summits)
    write_peaks(path.with_name("more.narrowPeak"), more)
    plain = path.with_suffix(".plain")
    with pysam.BGZFile(str(plain), "wb0", None) as file:  # type: ignore[arg-type]  # The stubs omit the levels.
        file.write(header(contigs, size))
        for contig, name in enumerate(names):
            file.write(records_of(contig, size, summits[name], rng).tobytes())
    pysam.view("-b", "-@", "2", "-o", str(path), str(plain), catch_stdout=False)
    pysam.index(str(path))
    plain.unlink()


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
