"""Pileups at the SNPs and indels of a VCF, as Aliquot defines them: pileups.py VCF FASTA BAM FOLDER pairs|fetch|sweep.

`pairs` is the usual script: it fetches each site's reads, and draws each from its aligned pairs with NumPy. `fetch` is
tuned to call NumPy once for a site. `sweep` also goes once through each contig, in two processes. None makes a split,
keeps a table or computes checksums, all of which Aliquot does.
"""

import sys
from bisect import bisect_left
from collections.abc import Iterator
from functools import partial
from itertools import starmap
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import pysam
from numpy.typing import NDArray

ROWS, BAND, WIDTH, NEAR, BATCH = 100, 5, 221, 5, 200
LEFT_OUT = 0x704
SHADES = np.zeros(256, np.uint8)
SHADES[list(b"ACGT")] = [250, 30, 180, 100]
QUALITIES = (254 * np.arange(256).clip(max=40) // 40).astype(np.uint8)

Site = tuple[int, str, str]
Reads = list[pysam.AlignedSegment]


def fetched(bam: pysam.AlignmentFile, contig: str, sites: list[Site]) -> Iterator[Reads]:
    for position, ref, _ in sites:
        yield list(bam.fetch(contig, position - NEAR, position + len(ref) + NEAR))


def swept(bam: pysam.AlignmentFile, contig: str, sites: list[Site]) -> Iterator[Reads]:
    reads = list(bam.fetch(contig))
    starts, ends = [read.reference_start for read in reads], [read.reference_end or 0 for read in reads]
    longest = int(np.subtract(ends, starts).max())
    for position, ref, _ in sites:
        near = range(bisect_left(starts, position - NEAR - longest), bisect_left(starts, position + len(ref) + NEAR))
        yield [reads[i] for i in near if ends[i] > position - NEAR]


def left_aligned(reference: str, start: int, deleted: int, inserted: str) -> tuple[int, int, str]:
    while reference[start - 1] == (inserted[-1] if inserted else reference[start + deleted - 1]):
        start, inserted = start - 1, inserted[-1:] + inserted[:-1]
    return start, deleted, inserted


def draw(image: NDArray[np.uint8], site: Site, reads: Reads, reference: str) -> None:
    """Gathers the letters and qualities in plain bytes, so that NumPy is called for each site and not for each read."""
    position, ref, alt = site
    left = position - WIDTH // 2
    indel = len(ref) != len(alt) and left_aligned(reference, position + 1, len(ref) - 1, alt[1:])
    reads = [read for read in reads if not read.flag & LEFT_OUT][: ROWS - BAND]
    letters = bytearray(reference[left : left + WIDTH].encode() * BAND + bytes(len(reads) * WIDTH))
    scores = bytearray(b"\x28" * BAND * WIDTH + bytes(len(reads) * WIDTH))
    constants = [(0, 0, 254, 70, 152, 0, 254)] * BAND
    for row, read in enumerate(reads, BAND):
        bases, qualities = (read.query_sequence or "").encode(), bytes(read.query_qualities or b"")
        column, at, origin, supports = read.reference_start - left, 0, row * WIDTH, False
        for operation, size in read.cigartuples or []:
            if operation in (0, 7, 8):
                first, last = max(column, 0), min(column + size, WIDTH)
                if first < last:
                    letters[origin + first : origin + last] = bases[at + first - column : at + last - column]
                    scores[origin + first : origin + last] = qualities[at + first - column : at + last - column]
                if not indel and first <= WIDTH // 2 < last:
                    supports = bases[at + WIDTH // 2 - column] == ord(alt)
            elif operation in (1, 2):
                if 0 < column <= WIDTH:
                    letters[origin + column - 1], scores[origin + column - 1] = 42, qualities[at - (operation == 2)]
                change = (size, "") if operation == 2 else (0, bases[at : at + size].decode())
                shown = left_aligned(reference, left + column, *change)
                supports |= shown == indel and shown[0] > read.reference_start
            at += size if operation in (0, 1, 4, 7, 8) else 0
            column += size if operation in (0, 2, 3, 7, 8) else 0
        mapq, span = 254 * min(read.mapping_quality, 60) // 60, 254 * min(abs(read.template_length), 1000) // 1000
        constants.append((0, 0, mapq, 240 if read.is_reverse else 70, 254 if supports else 152, 0, span))

    grid = np.frombuffer(letters, np.uint8).reshape(-1, WIDTH)
    covered = grid > 0
    planes = np.array(constants, np.uint8).T[:, :, None] * covered
    planes[0] = SHADES.take(grid)
    planes[1] = QUALITIES.take(np.frombuffer(scores, np.uint8)).reshape(-1, WIDTH)
    planes[5] = covered * np.where(grid == grid[0], np.uint8(50), np.uint8(254))
    for channel, plane in enumerate(planes):
        image[: len(grid), :, channel] = plane


def draw_by_pairs(image: NDArray[np.uint8], site: Site, reads: Reads, reference: str) -> None:
    position, ref, alt = site
    left = position - WIDTH // 2
    indel = len(ref) != len(alt) and left_aligned(reference, position + 1, len(ref) - 1, alt[1:])
    window = np.frombuffer(reference[left : left + WIDTH].encode(), np.uint8)
    image[:BAND] = 0, 254, 254, 70, 152, 50, 254
    image[:BAND, :, 0] = SHADES[window]
    for row, read in zip(image[BAND:], (read for read in reads if not read.flag & LEFT_OUT), strict=False):
        text = read.query_sequence or ""
        letters, scores = np.frombuffer(text.encode(), np.uint8).copy(), np.array(read.query_qualities)
        at, on = np.array(read.get_aligned_pairs(matches_only=True)).T
        supports = not indel and bool((letters[at[on == position]] == ord(alt)).any())
        for gap in np.flatnonzero((np.diff(at) > 1) | (np.diff(on) > 1)):
            inserted = text[at[gap] + 1 : at[gap + 1]]
            letters[at[gap]], scores[at[gap]] = 42, scores[at[gap] + bool(inserted)]
            shown = left_aligned(reference, on[gap] + 1, on[gap + 1] - on[gap] - 1, inserted)
            supports |= shown == indel and shown[0] > read.reference_start
        inside = (on >= left) & (on < left + WIDTH)
        at, columns = at[inside], on[inside] - left
        mapq, span = 254 * min(read.mapping_quality, 60) // 60, 254 * min(abs(read.template_length), 1000) // 1000
        row[columns] = 0, 0, mapq, 240 if read.is_reverse else 70, 254 if supports else 152, 0, span
        row[columns, 0] = SHADES[letters[at]]
        row[columns, 1] = QUALITIES[scores[at]]
        row[columns, 5] = np.where(letters[at] == window[columns], 50, 254)


def write_contig(fasta: str, path: str, folder: Path, how: str, number: int, contig: str, sites: list[Site]) -> None:
    reference = pysam.FastaFile(fasta).fetch(contig).upper()
    reads = (swept if how == "sweep" else fetched)(pysam.AlignmentFile(path), contig, sites)
    for first in range(0, len(sites), BATCH):
        batch = sites[first : first + BATCH]
        images = np.zeros((len(batch), ROWS, WIDTH, 7), np.uint8)
        for image, site in zip(images, batch, strict=True):
            (draw_by_pairs if how == "pairs" else draw)(image, site, next(reads), reference)
        np.save(folder / f"{number:04}-{first:09}.npy", images)


def main(vcf: str, fasta: str, path: str, folder: str, how: str) -> None:
    Path(folder).mkdir()
    sites: dict[str, list[Site]] = {}
    for site in pysam.VariantFile(vcf):
        ref, alt = site.alleles or ()
        sites.setdefault(site.contig, []).append((site.start, ref, alt))
    write = partial(write_contig, fasta, path, Path(folder), how)
    contigs = [(number, *contig) for number, contig in enumerate(sites.items())]
    if how != "sweep":
        list(starmap(write, contigs))
    else:
        with Pool(2) as pool:
            pool.starmap(write, contigs, chunksize=1)


if __name__ == "__main__":
    main(*sys.argv[1:])
