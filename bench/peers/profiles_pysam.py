"""Cuts with pysam and NumPy: `profiles_pysam.py PEAKS FASTA BAM FOLDER PROCESSES`."""

import sys
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import pysam

LENGTH, TRACK_LENGTH = 2114, 1000
LOCI_AT_ONCE = 2000
EXCLUDED = 0x704


def cuts(bam: pysam.AlignmentFile, contig: str, start: int) -> np.ndarray:
    ends = [
        (read.reference_end or 0) - 5 if flag & 16 else read.reference_start + 4
        for read in bam.fetch(contig, start - 4, start + TRACK_LENGTH + 4)
        if not (flag := read.flag) & EXCLUDED
    ]
    places = np.array(ends, int) - start
    return np.bincount(places[(places >= 0) & (places < TRACK_LENGTH)], minlength=TRACK_LENGTH)


def write_part(number: int, summits: list[tuple[str, int]], fasta: str, path: str, folder: Path) -> None:
    table = np.zeros((256, 4), np.uint8)
    for column, base in enumerate("ACGT"):
        table[[ord(base), ord(base.lower())], column] = 1
    with pysam.FastaFile(fasta) as genome:
        text = "".join(genome.fetch(contig, at - LENGTH // 2, at + LENGTH // 2) for contig, at in summits)
    letters = np.frombuffer(text.encode(), np.uint8).reshape(-1, LENGTH)
    np.save(folder / f"sequence-{number:05}.npy", np.take(table, letters, axis=0))
    coverage = np.empty((len(summits), 1, TRACK_LENGTH), np.float32)
    with pysam.AlignmentFile(path) as bam:
        for row, (contig, at) in enumerate(summits):
            coverage[row] = cuts(bam, contig, at - TRACK_LENGTH // 2)
    np.save(folder / f"coverage-{number:05}.npy", coverage)


def main(peaks: Path, fasta: str, bam: str, folder: Path, processes: int) -> None:
    summits = [(line[0], int(line[1]) + int(line[9])) for line in map(str.split, peaks.read_text().splitlines())]
    folder.mkdir()
    parts = [summits[first : first + LOCI_AT_ONCE] for first in range(0, len(summits), LOCI_AT_ONCE)]
    with Pool(processes) as pool:
        pool.starmap(write_part, [(i, part, fasta, bam, folder) for i, part in enumerate(parts)], 1)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3], Path(sys.argv[4]), int(sys.argv[5]))
