"""Copies a gzipped FASTA file with its sequences named by number.

Usage: numbered_proteins.py OUT FASTA.gz [--and-reversed]

Reversed sequences double the set with families of the same sizes that are unrelated to the first.
"""

import gzip
import sys
from pathlib import Path

out, source, *flags = sys.argv[1:]
text = gzip.decompress(Path(source).read_bytes()).decode()
sequences = ["".join(record.split("\n")[1:]) for record in ("\n" + text).split("\n>")[1:]]
if "--and-reversed" in flags:
    sequences += [sequence[::-1] for sequence in sequences]
Path(out).write_text("".join(f">{i}\n{sequence}\n" for i, sequence in enumerate(sequences)))
