"""Fails unless a bundle holds the arrays that pileups.py wrote: same_pileups.py BUNDLE FOLDER."""

import sys
from pathlib import Path

import numpy as np
from safetensors.numpy import load_file


def main(bundle: Path, folder: Path) -> None:
    theirs = [image for path in sorted(folder.iterdir()) for image in np.load(path, mmap_mode="r")]
    same = 0
    for shard in map(load_file, bundle.glob("*/*.safetensors")):
        same += sum(
            np.array_equal(ours, theirs[row]) for row, ours in zip(shard["index"], shard["pileup"], strict=True)
        )
    if same != len(theirs):
        sys.exit(f"Only {same} of the peer's {len(theirs)} pileups are in the bundle.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
