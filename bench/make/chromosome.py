"""Writes a synthetic genome: `chromosome.py PATH COUNT LENGTH`, with soft masking and a gap in each chromosome."""

import sys

import numpy as np

LINE = 60
PIECE = 100_000 * LINE


def main(path: str, count: int, length: int) -> None:
    rng = np.random.default_rng(0)
    bases = np.frombuffer(b"ACGT", np.uint8)
    with open(path, "wb") as out:
        for number in range(1, count + 1):
            out.write(f">chr{number} synthetic\n".encode())
            for start in range(0, length, PIECE):
                size = min(PIECE, length - start)
                gc = rng.uniform(0.35, 0.55)
                piece = rng.choice(bases, size, p=[(1 - gc) / 2, gc / 2, gc / 2, (1 - gc) / 2])
                piece[np.repeat(rng.random(size // 300 + 1) < 0.5, 300)[:size]] |= 0x20
                piece[max(0, length * 48 // 100 - start) : max(0, length // 2 - start)] = ord("N")
                out.write(np.insert(piece, np.arange(LINE, size, LINE), ord("\n")).tobytes() + b"\n")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
