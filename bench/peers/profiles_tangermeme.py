"""Cuts with bam2bw and tangermeme: `profiles_tangermeme.py PEAKS FASTA BAM FOLDER`."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from tangermeme.io import extract_loci


def main(peaks: str, fasta: str, bam: str, folder: Path) -> None:
    folder.mkdir()
    bam2bw = Path(sys.executable).with_name("bam2bw")
    flags = ["--unstranded", "--pos_shift=4", "--neg_shift=-4", f"--sizes={fasta}.fai", f"--name={folder / 'cuts'}"]
    subprocess.run([str(bam2bw), bam, *flags], check=True)
    signals = [str(folder / "cuts.bw")]
    sequence, coverage = extract_loci(peaks, fasta, signals, in_window=2114, out_window=1000, summits=True, n_jobs=2)
    np.save(folder / "sequence.npy", sequence.numpy().transpose(0, 2, 1))
    np.save(folder / "coverage.npy", coverage.numpy())


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3], Path(sys.argv[4]))
