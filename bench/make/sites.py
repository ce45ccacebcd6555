"""Writes a BAM of synthetic 150-base pairs at 30-fold depth, with its FASTA and VCF beside it: sites.py PATH SITES.

There is a site in every 400 bases, about as many as a variant caller considers. One in seven is an indel.
"""

import struct
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pysam
from numpy.typing import NDArray
from reads import LENGTH, header

SPACING = 400
CONTIG_SITES = 1000
CONTIG_LENGTH = (CONTIG_SITES + 2) * SPACING
PAIRS = CONTIG_LENGTH * 30 // (2 * LENGTH)
LETTERS = np.frombuffer(b"ACGT", np.uint8)

Numbers = NDArray[np.int64]


def text(bases: Numbers) -> str:
    return LETTERS[bases].tobytes().decode()


def cigar(before: int, change: int) -> list[int]:
    """Of a read that has this many bases before an insertion of `change` bases, or a deletion if that is negative."""
    after = LENGTH - before - max(change, 0)
    if change == 0 or before <= 0 or after <= 0:
        return [LENGTH << 4]
    return [before << 4, abs(change) << 4 | (1 if change > 0 else 2), after << 4]


class Contig:
    def __init__(self, number: int, rng: np.random.Generator) -> None:
        self.number, self.rng = number, rng
        self.bases = rng.integers(0, 4, CONTIG_LENGTH)
        self.places = SPACING * np.arange(1, CONTIG_SITES + 1) + rng.integers(0, SPACING // 2, CONTIG_SITES)
        self.changes = np.where(rng.random(CONTIG_SITES) < 1 / 7, rng.choice([-3, -1, 1, 2], CONTIG_SITES), 0)
        self.copies = rng.integers(0, 3, CONTIG_SITES)
        self.alts = [
            np.append(base, rng.integers(0, 4, max(change, 0))) if change else np.array([(base + 1) % 4])
            for base, change in zip(self.bases[self.places], self.changes, strict=True)
        ]

    def variants(self) -> Iterator[str]:
        for place, change, alt, copies in zip(self.places, self.changes, self.alts, self.copies, strict=True):
            alleles = f"{text(self.bases[place : place + 1 + max(-change, 0)])}\t{text(alt)}"
            yield f"chr{self.number + 1}\t{place + 1}\t.\t{alleles}\t.\tPASS\t.\tGT\t{['0/0', '0/1', '1/1'][copies]}\n"

    def records(self) -> Iterator[bytes]:
        rng = self.rng
        left = rng.integers(0, CONTIG_LENGTH - 600, PAIRS)
        starts = np.concatenate([left, left + rng.integers(50, 400, PAIRS)])
        bases = np.lib.stride_tricks.sliding_window_view(self.bases.astype(np.uint8), LENGTH)[starts]
        sites = np.searchsorted(self.places, starts).clip(max=CONTIG_SITES - 1)
        befores = self.places[sites] + 1 - starts
        altered = (np.tile(rng.integers(0, 2, PAIRS), 2) < self.copies[sites]) & (befores > 0) & (befores <= LENGTH)
        for read, site in zip(np.flatnonzero(altered), sites[altered], strict=True):
            rest = self.bases[self.places[site] + 1 + max(-self.changes[site], 0) :][:LENGTH]
            bases[read, befores[read] - 1 :] = np.append(self.alts[site], rest)[: LENGTH + 1 - befores[read]]
        errors = rng.integers(0, bases.size, bases.size // 300)
        bases.flat[errors] = rng.integers(0, 4, len(errors))
        packed = 16 << bases[:, ::2] | 1 << bases[:, 1::2]
        # Four quality levels, as current Illumina machines report.
        levels = np.repeat(np.array([37, 25, 11, 2], np.uint8), [224, 20, 10, 2])
        stored = np.hstack([packed, levels[rng.integers(0, 256, bases.shape, np.uint8)]])

        mapqs = np.where(rng.random(2 * PAIRS) < 0.9, 60, rng.integers(0, 40, 2 * PAIRS))
        columns = [np.arange(2 * PAIRS), starts, np.roll(starts, PAIRS), mapqs, befores, altered * self.changes[sites]]
        for read, start, mate, mapq, before, change in np.stack(columns, 1)[np.argsort(starts, kind="stable")].tolist():
            name, operations = b"synthetic.%d.%d\0" % (self.number, read % PAIRS), cigar(before, change)
            flag, span = (99, mate + LENGTH - start) if read < PAIRS else (147, mate - start - LENGTH)
            fields = self.number, start, len(name), mapq, 0, len(operations), flag, LENGTH, self.number, mate, span
            record = struct.pack(f"<2i2B3H4i{len(name)}s{len(operations)}I", *fields, name, *operations)
            record += stored[read].tobytes() + b"NMC\0RGZlane1\0"
            yield struct.pack("<I", len(record)) + record


def main(path: Path, sites: int) -> None:
    rng = np.random.default_rng(1)
    contigs = [Contig(number, rng) for number in range(sites // CONTIG_SITES)]
    fasta, plain = path.with_suffix(".fa"), path.with_suffix(".plain")
    fasta.write_text("".join(f">chr{contig.number + 1}\n{text(contig.bases)}\n" for contig in contigs))
    pysam.faidx(str(fasta))
    with open(path.with_suffix(".vcf"), "w") as vcf:
        vcf.write('##fileformat=VCFv4.2\n##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n')
        vcf.writelines(f"##contig=<ID=chr{contig.number + 1},length={CONTIG_LENGTH}>\n" for contig in contigs)
        vcf.write("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tsynthetic\n")
        vcf.writelines(line for contig in contigs for line in contig.variants())
    with pysam.BGZFile(str(plain), "wb0", None) as file:  # type: ignore[arg-type]  # The stubs omit the levels.
        file.write(header(len(contigs), CONTIG_LENGTH))
        for contig in contigs:
            file.write(b"".join(contig.records()))
    pysam.view("-b", "-@", "2", "-o", str(path), str(plain), catch_stdout=False)
    pysam.index(str(path))
    plain.unlink()


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
