"""Aligns one protein in STEP with all the others, on every core, and prints what share of all pairs that was.

Usage: align_sample.py needleall|parasail FASTA STEP FOLDER
"""

import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def write_fasta(path: Path, sequences: list[str]) -> Path:
    path.write_text("".join(f">{i}\n{sequence}\n" for i, sequence in enumerate(sequences)))
    return path


def needleall(queries: list[str], targets: list[str], stem: Path) -> None:
    files = [write_fasta(stem.with_suffix(".a.fa"), queries), write_fasta(stem.with_suffix(".b.fa"), targets)]
    outputs = ["-outfile", str(stem.with_suffix(".out")), "-errfile", str(stem.with_suffix(".err"))]
    flags = ["-sprotein1", "-sprotein2", "-gapopen", "10", "-gapextend", "0.5", "-aformat3", "pair", "-auto"]
    subprocess.run(["needleall", *map(str, files), *flags, *outputs], check=True)


def with_parasail(queries: list[str], targets: list[str], stem: Path) -> None:
    import parasail  # type: ignore[import-untyped, import-not-found, unused-ignore]

    # parasail takes whole costs only. It does the same work with an extension of 1.
    with stem.with_suffix(".tsv").open("w") as out:
        for i, query in enumerate(queries):
            for j, target in enumerate(targets):
                result = parasail.sg_stats_scan_16(query, target, 10, 1, parasail.blosum62)
                if result.matches >= 0.3 * max(len(query), len(target)):
                    print(i, j, result.matches, result.length, file=out)


def main(program: str, fasta: str, step: str, folder: str) -> None:
    sequences = ["".join(record.split("\n")[1:]) for record in ("\n" + Path(fasta).read_text()).split("\n>")[1:]]
    queries = sequences[:: int(step)]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    align = {"needleall": needleall, "parasail": with_parasail}[program]
    with ProcessPoolExecutor(cores) as pool:
        parts = [pool.submit(align, queries[i::cores], sequences, Path(folder) / f"part{i}") for i in range(cores)]
        for part in parts:
            part.result()
    print(2 * len(queries) / (len(sequences) - 1))


if __name__ == "__main__":
    main(*sys.argv[1:])
