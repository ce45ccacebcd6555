"""What no exporter with checksums can beat: hashes and writes zeros on two threads. hash_and_write.py FOLDER BYTES."""

import hashlib
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

PIECE = bytes(2**20)
PIECES = 32


def write(folder: Path, number: int) -> str:
    checksum = hashlib.sha256()
    with open(folder / str(number), "wb") as file:
        for _ in range(PIECES):
            file.write(PIECE)
            checksum.update(PIECE)
    return checksum.hexdigest()


def main(folder: Path, size: int) -> None:
    folder.mkdir()
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(partial(write, folder), range(round(size / (PIECES * len(PIECE))))))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
