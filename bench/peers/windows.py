"""FASTA to one-hot windows with pyfaidx and NumPy: `windows.py FASTA FOLDER WINDOW`. It prints their number."""

import sys
from pathlib import Path

import numpy as np
import pyfaidx

WINDOWS_AT_ONCE = 8192


def main(path: str, folder: Path, window: int) -> None:
    table = np.zeros((256, 4), np.uint8)
    for column, base in enumerate("ACGT"):
        table[[ord(base), ord(base.lower())], column] = 1
    folder.mkdir()
    rng = np.random.default_rng(42)
    total = 0
    for record in pyfaidx.Fasta(path, indexname=folder / "index.fai", as_raw=True):
        end = len(record) // window * window
        for start in range(0, end, WINDOWS_AT_ONCE * window):
            text = record[start : min(end, start + WINDOWS_AT_ONCE * window)]
            letters = np.frombuffer(text.encode(), np.uint8).reshape(-1, window)
            splits = rng.choice(3, len(letters), p=[0.8, 0.1, 0.1])
            for split, name in enumerate(["train", "valid", "test"]):
                rows = np.flatnonzero(splits == split)
                # np.take is several times as fast as table[letters].
                sequence = np.take(table, letters[rows], axis=0)
                np.save(folder / f"{name}-{record.name}-{start}.npy", sequence)
                np.save(folder / f"{name}-{record.name}-{start}-starts.npy", start + rows * window)
            total += len(letters)
    print(total)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
