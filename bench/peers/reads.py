"""Reads with MAPQ of 20 or more to uint8 one-hot and qualities, in batches: reads.py BAM FOLDER.

It makes no split, keeps no names and computes no checksums, all of which Aliquot does.
"""

import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
import pysam

BATCH = 50_000

# Looking up four bytes as one number is several times as quick as indexing rows of a [256, 4] table.
ONE_HOT = np.zeros(256, "<u4")
ONE_HOT[list(b"ACGT")] = [1, 1 << 8, 1 << 16, 1 << 24]


def reads(path: str) -> Iterator[tuple[str, bytes]]:
    with pysam.AlignmentFile(path, threads=2) as bam:
        for read in bam:
            if read.mapping_quality >= 20 and not read.is_unmapped:
                yield read.query_sequence or "", bytes(read.query_qualities or b"")


def main(path: str, folder: Path) -> None:
    folder.mkdir()
    remaining = reads(path)
    for number, batch in enumerate(iter(lambda: list(islice(remaining, BATCH)), [])):
        bases = np.frombuffer("".join(sequence for sequence, _ in batch).encode(), np.uint8).reshape(len(batch), -1)
        qualities = np.frombuffer(b"".join(scores for _, scores in batch), np.uint8).reshape(bases.shape)
        np.save(folder / f"sequence-{number}.npy", ONE_HOT[bases].view(np.uint8).reshape(*bases.shape, 4))
        np.save(folder / f"qualities-{number}.npy", qualities)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
