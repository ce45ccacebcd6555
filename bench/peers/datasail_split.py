"""Usage: datasail_split.py FILE.csv OUT.csv. DataSAIL's cluster-based split, with its defaults for molecules."""

import sys

import pandas as pd
from datasail.sail import datasail

table = pd.read_csv(sys.argv[1])
splits, _, _ = datasail(
    techniques=["C1e"],
    splits=[8, 1, 1],
    names=["train", "valid", "test"],
    e_type="M",
    e_data={str(row): smiles for row, smiles in enumerate(table.smiles)},
    solver="SCIP",
)
assignment = splits["C1e"][0]
table.assign(split=[assignment.get(str(row), "dropped") for row in range(len(table))]).to_csv(sys.argv[2], index=False)
