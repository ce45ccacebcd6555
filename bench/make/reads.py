"""Writes a sorted, indexed BAM of synthetic 150-base pairs at 30-fold depth: reads.py PATH COUNT.

NumPy lays out the records, since pysam would take minutes over twenty million. htslib then blocks and indexes them.
"""

import struct
import sys
from pathlib import Path

import numpy as np
import pysam
from bam_record import FIXED_FIELDS
from numpy.typing import NDArray

LENGTH = 150
CONTIG_READS = 250_000
CONTIG_LENGTH = CONTIG_READS * LENGTH // 30
NAME_DIGITS = 10

RECORD = np.dtype(
    [
        *FIXED_FIELDS,
        ("prefix", "S10"),
        ("digits", "u1", NAME_DIGITS),
        ("name_end", "u1"),
        ("cigar", "<u4"),
        ("bases", "u1", LENGTH // 2),
        ("qualities", "u1", LENGTH),
        ("tags", "S13"),
    ]
)


def contig_records(contig: int, rng: np.random.Generator) -> NDArray[np.void]:
    pairs = CONTIG_READS // 2
    left = rng.integers(0, CONTIG_LENGTH - 1000, pairs)
    right = left + rng.integers(50, 400, pairs)
    start = np.concatenate([left, right])
    template = np.tile(contig * pairs + rng.permutation(pairs), 2)

    genome = rng.choice(np.array([1, 2, 4, 8], np.uint8), CONTIG_LENGTH)
    bases = np.lib.stride_tricks.sliding_window_view(genome, LENGTH)[start]
    errors = rng.integers(0, bases.size, bases.size // 300)
    bases.flat[errors] = rng.choice(np.array([1, 2, 4, 8, 15], np.uint8), len(errors))
    # Four quality levels, as current Illumina machines report.
    levels = np.repeat(np.array([37, 25, 11, 2], np.uint8), [224, 20, 10, 2])

    records = np.zeros(CONTIG_READS, RECORD)
    records["size"] = RECORD.itemsize - 4
    records["contig"] = records["mate_contig"] = contig
    records["start"] = start
    records["mate_start"] = np.concatenate([right, left])
    records["template_length"] = np.concatenate([right + LENGTH - left, left - right - LENGTH])
    records["flag"] = np.repeat([99, 147], pairs)
    records["mapq"] = np.where(rng.random(CONTIG_READS) < 0.9, 60, rng.integers(0, 40, CONTIG_READS))
    records["prefix"] = b"synthetic."
    records["digits"] = ord("0") + template[:, None] // 10 ** np.arange(NAME_DIGITS)[::-1] % 10
    records["name_length"] = len("synthetic.") + NAME_DIGITS + 1
    records["operations"] = 1
    records["cigar"] = LENGTH << 4
    records["length"] = LENGTH
    records["bases"] = bases[:, ::2] << 4 | bases[:, 1::2]
    records["qualities"] = levels[rng.integers(0, 256, bases.shape, np.uint8)]
    records["tags"] = b"NMC\0RGZlane1\0"
    return records[np.argsort(start, kind="stable")]


def header(contigs: int, length: int = CONTIG_LENGTH) -> bytes:
    names = [f"chr{i + 1}" for i in range(contigs)]
    lines = ["@HD\tVN:1.6\tSO:coordinate", *(f"@SQ\tSN:{name}\tLN:{length}" for name in names)]
    text = "\n".join([*lines, "@RG\tID:lane1\tSM:synthetic\n"]).encode()
    entries = [struct.pack(f"<I{len(name) + 1}sI", len(name) + 1, name.encode(), length) for name in names]
    return b"".join([b"BAM\1", struct.pack("<I", len(text)), text, struct.pack("<I", contigs), *entries])


def main(path: Path, count: int) -> None:
    rng = np.random.default_rng(1)
    contigs = max(1, count // CONTIG_READS)
    plain = path.with_suffix(".plain")
    with pysam.BGZFile(str(plain), "wb0", None) as file:  # type: ignore[arg-type]  # The stubs omit the levels.
        file.write(header(contigs))
        for contig in range(contigs):
            file.write(contig_records(contig, rng).tobytes())
    pysam.view("-b", "-@", "2", "-o", str(path), str(plain), catch_stdout=False)
    pysam.index(str(path))
    plain.unlink()


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
