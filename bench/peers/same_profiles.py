"""Fails unless a bundle holds the arrays that a peer wrote: same_profiles.py BUNDLE FOLDER."""

import sys
from pathlib import Path

import numpy as np
from safetensors.numpy import load_file


def main(bundle: Path, folder: Path) -> None:
    shards = [load_file(path) for path in bundle.glob("*/*.safetensors")]
    order = np.argsort(np.concatenate([shard["index"] for shard in shards]))
    for name in ["sequence", "coverage"]:
        ours = np.concatenate([shard[name] for shard in shards])[order]
        theirs = np.concatenate([np.load(path) for path in sorted(folder.glob(f"{name}*.npy"))])
        if not np.array_equal(ours, theirs):
            sys.exit(f"The peer's {name} is not that of the bundle.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
