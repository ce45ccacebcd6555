"""What a bundle of reads must hold, according to pysam and NumPy."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pysam
from safetensors.numpy import load_file

# Without a local path, htslib asks a public server for any CRAM reference that it lacks.
os.environ["REF_PATH"] = os.environ["REF_CACHE"] = str(Path(__file__).parent / "no-references")

EVERYTHING = ["--fractions", "1,0,0"]


def samtools(command, *args):
    getattr(pysam, command)(*map(str, args), catch_stdout=False)


def reads_of(path, keep=lambda read: not read.is_unmapped, region=None):
    with pysam.AlignmentFile(str(path), check_sq=False) as file:
        return [read for read in file.fetch(region=region, until_eof=region is None) if keep(read)]


def one_hot(bases, unknown=0.25):
    table = np.full((256, 4), unknown, np.float32)
    table[list(b"ACGT")] = np.eye(4)
    return table[np.frombuffer(bases.encode(), np.uint8)]


def qualities_of(read):
    scores = read.query_qualities
    return np.full(read.query_length, 255, np.uint8) if scores is None else np.array(scores, np.uint8)


def rows_of(bundle):
    """The rows of every split in source order, each a dict of its tensors and its table's values."""
    rows = []
    for path in sorted(Path(bundle).glob("*/*.safetensors")):
        tensors = load_file(path)
        offsets = tensors.pop("offsets", None)
        for i, row in enumerate(pd.read_parquet(path.with_suffix(".parquet")).to_dict("records")):
            for name, tensor in tensors.items():
                ragged = offsets is not None and name in ("sequence", "tokens", "quality_scores")
                row[name] = tensor[offsets[i] : offsets[i + 1]] if ragged else tensor[i]
            rows.append(row | {"split": path.parent.name})
    return sorted(rows, key=lambda row: row["index"])


def assert_bundle_holds(bundle, reads, unknown=0.25):
    rows = rows_of(bundle)
    assert [row["index"] for row in rows] == list(range(len(reads)))
    for row, read in zip(rows, reads, strict=True):
        start = None if pd.isna(row["start"]) else row["start"]
        chromosome = None if pd.isna(row["chromosome"]) else row["chromosome"]
        assert (row["id"], chromosome, start, row["mapq"], row["flag"]) == (
            read.query_name,
            read.reference_name,
            read.reference_start if read.reference_start >= 0 else None,
            read.mapping_quality,
            read.flag,
        )
        sequence, qualities = row["sequence"], row["quality_scores"]
        length = min(read.query_length, len(sequence))
        assert row["length"] == length
        assert np.array_equal(sequence[:length], one_hot(read.query_sequence or "", unknown)[:length]), row["id"]
        assert np.array_equal(qualities[:length], qualities_of(read)[:length]), row["id"]
        assert not sequence[length:].any() and not qualities[length:].any()
    return rows
