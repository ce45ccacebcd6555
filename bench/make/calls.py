"""Writes a bgzipped VCF of synthetic calls, with its FASTA beside it: calls.py PATH SITES.

Each has an ID and the ten INFO fields of a joint call. One in eight is a deletion, wherever in a repeat it falls.
"""

import sys
from pathlib import Path

import numpy as np
import pysam

SPACING = 50
CONTIG_SITES = 250_000
NUMBERS = ["AC", "AN", "DP", "FS", "MQ", "QD", "SOR", "VQSLOD", "BaseQRankSum"]


def main(path: Path, sites: int) -> None:
    rng = np.random.default_rng(1)
    header = ["##fileformat=VCFv4.2", '##INFO=<ID=culprit,Number=1,Type=String,Description="">']
    header += [f'##INFO=<ID={key},Number=1,Type=Float,Description="">' for key in NUMBERS]
    header.append("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tsynthetic\n")
    infos = [
        ";".join([*(f"{key}={rng.random() * 60:.2f}" for key in NUMBERS), f"culprit={rng.choice(NUMBERS)}"])
        for _ in range(1009)
    ]
    fasta = path.with_name("calls.fa")
    with open(fasta, "w") as reference, pysam.BGZFile(str(path), "wb1", None) as vcf:  # type: ignore[arg-type]  # The stubs omit the levels.
        vcf.write("\n".join(header).encode())
        for contig in range(1, sites // CONTIG_SITES + 1):
            codes = rng.integers(0, 4, (CONTIG_SITES + 10) * SPACING, np.uint8)
            bases = np.frombuffer(b"ACGT", np.uint8)[codes].tobytes().decode()
            reference.write(f">chr{contig}\n{bases}\n")
            lines = []
            for site in range(CONTIG_SITES):
                at = (site + 5) * SPACING + site % 7
                ref, alt = (bases[at : at + 3], bases[at]) if site % 8 == 0 else (bases[at], "CGTA"[codes[at]])
                start = f"chr{contig}\t{at + 1}\trs{contig * CONTIG_SITES + site}\t{ref}\t{alt}\t{site % 991}\tPASS"
                lines.append(f"{start}\t{infos[site % 1009]}\tGT:DP\t{int(site % 3 == 0)}/1:30\n")
            vcf.write("".join(lines).encode())
    pysam.faidx(str(fasta))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
