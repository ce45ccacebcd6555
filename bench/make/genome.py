"""Writes a sorted, indexed BAM of short synthetic pairs on contigs as long as a human's: genome.py PATH COUNT.

It makes hundreds of millions in minutes. NumPy lays out the records a tile of the genome at a time, every BGZF block
holds the same number of them, and so the index follows from the blocks' sizes with no second pass.
"""

import struct
import sys
import zlib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from bam_record import FIXED_FIELDS
from numpy.typing import NDArray

MEGABASES = [249, 242, 198, 190, 182, 171, 159, 145, 138, 134, 135, 133]
MEGABASES += [114, 107, 102, 90, 83, 80, 59, 64, 47, 51, 156, 57]
NAMES = [f"chr{name}" for name in [*range(1, 23), "X", "Y"]]
TILE = 1_000_000
TILES = [(contig, tile * TILE) for contig, tiles in enumerate(MEGABASES) for tile in range(tiles)]

LENGTH = 24
NAME_DIGITS = 9
LONGEST_GAP = 400
# One pair in so many has its second read on another contig.
DISTANT = 100
WINDOW_BITS = 14
END_OF_FILE = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")

RECORD = np.dtype(
    [
        *FIXED_FIELDS,
        ("digits", "u1", NAME_DIGITS),
        ("name_end", "u1"),
        ("cigar", "<u4"),
        ("bases", "u1", LENGTH // 2),
        ("qualities", "u1", LENGTH),
    ]
)
BLOCK_RECORDS = 0xFF00 // RECORD.itemsize
# More tiles than any contig has.
STRIDE = 1009

Numbers = NDArray[np.int64]


def bgzf(content: bytes) -> bytes:
    packed = zlib.compress(content, 1, -15)
    size = struct.pack("<H", len(packed) + 25)
    return END_OF_FILE[:16] + size + packed + struct.pack("<II", zlib.crc32(content), len(content))


def bins_of(start: Numbers) -> Numbers:
    """SAM spec 5.3."""
    bins = np.zeros_like(start)
    for level, shift in enumerate(range(26, WINDOW_BITS - 1, -3), 1):
        fits = start >> shift == (start + LENGTH - 1) >> shift
        bins = np.where(fits, (8**level - 1) // 7 + (start >> shift), bins)
    return bins


def distant_pairs(tile: int, count: int) -> tuple[Numbers, Numbers]:
    """Where the first reads lie on a tile, and their mates on the tile that is STRIDE further."""
    first, second = np.random.default_rng([2, tile]).integers(0, TILE - LENGTH, (2, count))
    return TILES[tile][1] + first, TILES[(tile + STRIDE) % len(TILES)][1] + second


def tile_records(tile: int, pairs: int) -> NDArray[np.void]:
    rng = np.random.default_rng([1, tile])
    contig, origin = TILES[tile]
    far = pairs // DISTANT
    near = pairs - far
    before, after = (tile - STRIDE) % len(TILES), (tile + STRIDE) % len(TILES)
    left = origin + np.sort(rng.integers(0, TILE - LONGEST_GAP - LENGTH, near))
    right = left + rng.integers(50, LONGEST_GAP, near)
    leaving, left_for = distant_pairs(tile, far)
    came_from, arriving = distant_pairs(before, far)
    own = tile * pairs + np.arange(pairs)
    counts = [near, near, far, far]

    start = np.concatenate([left, right, leaving, arriving])
    order = np.argsort(start, kind="stable")
    start = start[order]
    template = np.concatenate([own[:near], own[:near], own[near:], before * pairs + np.arange(near, pairs)])[order]
    span = right + LENGTH - left

    records = np.zeros(2 * pairs, RECORD)
    records["size"] = RECORD.itemsize - 4
    records["contig"] = contig
    records["start"] = start
    records["bin"] = bins_of(start)
    records["flag"] = np.repeat([99, 147, 97, 145], counts)[order]
    records["mate_contig"] = np.repeat([contig, contig, TILES[after][0], TILES[before][0]], counts)[order]
    records["mate_start"] = np.concatenate([right, left, left_for, came_from])[order]
    records["template_length"] = np.concatenate([span, -span, np.zeros(2 * far, np.int64)])[order]
    records["mapq"] = np.where(template % 10 == 0, 10, 60)
    records["name_length"] = NAME_DIGITS + 1
    template = template.astype(np.uint32)
    for place in range(NAME_DIGITS):
        records["digits"][:, -1 - place] = ord("0") + template // 10**place % 10
    records["operations"] = 1
    records["cigar"] = LENGTH << 4
    records["length"] = LENGTH
    genome = np.uint8(1) << rng.integers(0, 4, TILE + 1, np.uint8)
    packed = np.lib.stride_tricks.sliding_window_view(genome[:-1] << 4 | genome[1:], LENGTH - 1)
    records["bases"] = packed[start - origin, ::2]
    records["qualities"] = 37
    return records


@dataclass
class Tile:
    blocks: bytes
    # The bin, first offset and last offset of each run of records in one bin. Offsets count from the tile's start.
    runs: Numbers
    # The number of each window in which a record lies, and the offset of the first such record.
    windows: Numbers


def make_tile(tile: int, pairs: int) -> Tile:
    records = tile_records(tile, pairs)
    blocks = [bgzf(records[at : at + BLOCK_RECORDS].tobytes()) for at in range(0, len(records), BLOCK_RECORDS)]
    places = np.cumsum([0, *map(len, blocks)])

    def offsets(rows: Numbers) -> Numbers:
        inside: Numbers = places[rows // BLOCK_RECORDS] << 16 | rows % BLOCK_RECORDS * RECORD.itemsize
        return np.where(rows == len(records), places[-1] << 16, inside)

    bins, start = records["bin"].astype(np.int64), records["start"].astype(np.int64)
    borders = np.flatnonzero(np.diff(bins, prepend=-1, append=-1))
    windows = np.unique(np.concatenate([start, start + LENGTH - 1]) >> WINDOW_BITS)
    firsts = np.searchsorted(start + LENGTH, windows << WINDOW_BITS, "right")
    runs = np.column_stack([bins[borders[:-1]], offsets(borders[:-1]), offsets(borders[1:])])
    return Tile(b"".join(blocks), runs, np.column_stack([windows, offsets(firsts)]))


def contig_index(runs: Numbers, windows: Numbers, reads: int) -> bytes:
    """SAM spec 5.2."""
    bins: dict[int, list[int]] = {}
    for number, first, last in runs.tolist():
        chunks = bins.setdefault(number, [])
        if chunks and chunks[-1] >> 16 == first >> 16:
            chunks[-1] = last
        else:
            chunks += [first, last]
    bins[37450] = [runs[0, 1], runs[-1, 2], reads, 0]
    linear = np.full(windows[-1, 0] + 1, runs[-1, 2])
    np.minimum.at(linear, windows[:, 0], windows[:, 1])
    linear = np.minimum.accumulate(linear[::-1])[::-1]
    entries = [struct.pack(f"<II{len(some)}Q", number, len(some) // 2, *some) for number, some in bins.items()]
    return b"".join([struct.pack("<I", len(bins)), *entries, struct.pack("<I", len(linear)), linear.tobytes()])


def header() -> bytes:
    contigs = [(name, tiles * TILE) for name, tiles in zip(NAMES, MEGABASES, strict=True)]
    text = "".join(["@HD\tVN:1.6\tSO:coordinate\n", *(f"@SQ\tSN:{name}\tLN:{size}\n" for name, size in contigs)])
    entries = [struct.pack(f"<I{len(name) + 1}sI", len(name) + 1, name.encode(), size) for name, size in contigs]
    return b"".join([b"BAM\1", struct.pack("<I", len(text)), text.encode(), struct.pack("<I", len(contigs)), *entries])


def main(path: Path, count: int) -> None:
    pairs = -(-count // (2 * len(TILES)))
    index = [b"BAI\1", struct.pack("<I", len(NAMES))]
    with path.open("wb") as file, ProcessPoolExecutor() as pool:
        file.write(bgzf(header()))
        made = pool.map(make_tile, range(len(TILES)), [pairs] * len(TILES))
        for tiles in MEGABASES:
            runs, windows = [], []
            for _ in range(tiles):
                tile, base = next(made), file.tell() << 16
                runs.append(tile.runs + np.array([0, base, base]))
                windows.append(tile.windows + np.array([0, base]))
                file.write(tile.blocks)
            index.append(contig_index(np.concatenate(runs), np.concatenate(windows), 2 * pairs * tiles))
        file.write(END_OF_FILE)
    Path(f"{path}.bai").write_bytes(b"".join([*index, struct.pack("<Q", 0)]))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
